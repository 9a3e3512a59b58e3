# The studies of the four works. Run some of them with --config only='adios-*'.
experiments:
  # Bockhorst & Craven 2001

  terminator-2001:
    method: refine
    question: Do the χ² and KL heuristics improve Bockhorst and Craven's grammar more than random steps do?
    note: >-
      The paper's protocol in full, with our heuristic beside theirs. Its 142 + 125 sequences and the
      values behind its figures are not published, so this uses 597 + 597 from Rend-seq.
    grammar: terminator-2001
    corpus: dataset:ecoli/ecoli.p30.pos.fa
    negatives: dataset:ecoli/ecoli.p30.neg.fa
    local: true
    score: probability
    heuristics: [chi2, kl, random, evidence]
    steps: 25
    random_runs: 35

  terminator-defaults:
    method: refine
    question: How well do our defaults recognise terminators, from each starting grammar?
    note: The windows have the last transcribed base at position 45, so that few hairpins are cut off.
    corpus: dataset:ecoli/ecoli.p45.pos.fa
    negatives: dataset:ecoli/ecoli.p45.neg.fa
    local: true
    batch: 6
    variants:
      ours: { grammar: terminator-untrained }
      Table 4: { grammar: terminator-2001 }
      ours on position 30:
        grammar: terminator-untrained
        corpus: dataset:ecoli/ecoli.p30.pos.fa
        negatives: dataset:ecoli/ecoli.p30.neg.fa
      Table 4 on EcoCyc:
        grammar: terminator-2001
        corpus: bundled:ecocyc/ecocyc.p45.pos.fa
        negatives: bundled:ecocyc/ecocyc.p45.neg.fa

  terminator-scan:
    method: scan
    question: How many mapped terminators of E. coli are among the best calls in its genome?
    note: The 599 sites follow expressed genes only, and were chosen partly by hairpin and U-tract.
    grammar: terminator-untrained
    genome: dataset:ecoli/ecoli.fa.gz
    sites: dataset:ecoli/ecoli.terminators.bed
    variants:
      trained on EcoCyc:
        training: bundled:ecocyc/ecocyc.p45.pos.fa
        transtermhp: true
      trained on Rend-seq:
        training: dataset:ecoli/ecoli.p45.pos.fa
      trained on EcoCyc against base frequencies:
        training: bundled:ecocyc/ecocyc.p45.pos.fa
        background: input
      untrained: {}
      untrained against base frequencies:
        background: input

  # Solan 2006: ADIOS

  adios-alice-matrix: # Figures 3.4 and 4.11
    method: search-path
    corpus: dataset:alice/alice_letters.txt
    tokens: letters
    length: 60
    published:
      a: { paths: 8770 }
      a l: { paths: 1046 }
      a l i: { paths: 468 }
      a l i c: { paths: 397 }
      a l i c e: { paths: 397 }
      a l i c e w: { paths: 48 }
      a l i c e w a: { paths: 21 }
      a l i c e w a s: { paths: 17 }

  adios-protein-matrix: # Figure 3.4
    method: search-path
    note: The thesis draws the protein O17433 against Swiss-Prot. This is the first of the oxidoreductases.
    corpus: dataset:enzymes/enzymes_ec1_2001.fa.gz
    length: 60

  adios-emile: # Table 4.1
    method: adios
    question: Does one learner recover the EMILE grammar from 2,000 sentences?
    note: The thesis gives one run and no window. Ours is chosen on other seeds.
    teacher: emile
    sentences: 2000
    max_depth: 15
    trials: 20
    batch: 20
    eta: 0.6
    variants:
      wide window with recursion: { window: 7, omega: 0.9, recursion: true }
      wide window: { window: 7 }
      default window: {}
    published:
      wide window: { precision: 1.0, recall: 0.99 }

  adios-ta1-defaults:
    method: adios
    question: How well does one learner do on 200 sentences of TA1 with the default settings?
    note: The thesis does not describe its sampler of TA1, so its figures are not for our sentences.
    trials: 30
    batch: 30
    variants:
      recursive: { teacher: ta1 }
      finite: { teacher: "bundled:adios/ta1-finite.pcfg" }
      recursive with loops: { teacher: ta1, recursion: true }
      recursive by the letter: { teacher: ta1, procedure: thesis, eta: 0.6, productive: false }
      finite by the letter:
        { teacher: "bundled:adios/ta1-finite.pcfg", procedure: thesis, eta: 0.6, productive: false }
    published:
      recursive: { recall: 0.83, precision: 0.8, f1: 0.81 }

  adios-ta1-recursion: # Figure 4.1A's caption
    method: adios
    question: How do the teacher's chance of recursion and the procedure change the result on TA1?
    note: The thesis gives no rule probabilities, so its figures may belong with any of these teachers.
    trials: 30
    batch: 60
    test_sentences: 300
    sweep: { procedure: [tuned, contextual], sentences: [200, 800] }
    variants:
      chance 0: { teacher: "bundled:adios/ta1-finite.pcfg" }
      chance 0.1: { teacher: "bundled:adios/ta1-recursion-0.1.pcfg" }
      chance 0.3: { teacher: "bundled:adios/ta1-recursion-0.3.pcfg" }
      chance 0.5: { teacher: ta1 }
    published:
      "chance 0.5, procedure=tuned, sentences=200": { recall: 0.83, precision: 0.8, f1: 0.81 }
      "chance 0.5, procedure=tuned, sentences=800": { recall: 0.9, precision: 0.9 }

  adios-ta1-modes: # Tables 4.2 to 4.5 and Figure 4.1A
    method: adios
    question: How do the four modes of ADIOS trade precision for recall on TA1?
    note: The thesis gives no rule probabilities for TA1. Ours are uniform, within its depth of 10.
    teacher: ta1
    max_depth: 10
    eta: 0.6
    trials: 30
    batch: 30
    test_sentences: 300
    variants:
      A: { sweep: { window: [3, 4, 5, 6, 7, 8, 9] } }
      B: { mode: B, sweep: { window: [3, 4, 5, 6, 7, 8, 9] } }
      supervised:
        classes: bundled:adios/ta1-classes.txt
        sweep: { window: [3, 4, 5, 6, 7, 8] }
      no spaces:
        spaces: false
        two_stage: true
        window: 3
        omega: 0.4
        max_length: 400
        trials: 10 # 30 in the thesis
        sweep: { sentences: [200, 500, 1000, 2500, 5000, 10000] }
    published:
      "A, window=3": { recall: 0.84, precision: 0.6, f1: 0.71 }
      "A, window=4": { recall: 0.83, precision: 0.8, f1: 0.81 }
      "A, window=5": { recall: 0.78, precision: 0.8, f1: 0.8 }
      "A, window=6": { recall: 0.7, precision: 0.9, f1: 0.78 }
      "A, window=7": { recall: 0.6, precision: 0.9, f1: 0.71 }
      "A, window=8": { recall: 0.4, precision: 0.93, f1: 0.59 }
      "A, window=9": { recall: 0.3, precision: 0.9, f1: 0.45 }
      "B, window=3": { recall: 0.68, precision: 0.98, f1: 0.8 }
      "B, window=4": { recall: 0.69, precision: 0.9, f1: 0.79 }
      "B, window=5": { recall: 0.61, precision: 0.8, f1: 0.69 }
      "B, window=6": { recall: 0.6, precision: 0.8, f1: 0.68 }
      "B, window=7": { recall: 0.61, precision: 0.9, f1: 0.72 }
      "B, window=8": { recall: 0.6, precision: 0.78, f1: 0.66 }
      "B, window=9": { recall: 0.5, precision: 0.8, f1: 0.65 }
      "supervised, window=3": { recall: 0.92, precision: 0.9, f1: 0.89 }
      "supervised, window=4": { recall: 0.92, precision: 0.8, f1: 0.83 }
      "supervised, window=5": { recall: 0.9, precision: 0.8, f1: 0.83 }
      "supervised, window=6": { recall: 0.9, precision: 0.8, f1: 0.85 }
      "supervised, window=7": { recall: 0.89, precision: 0.8, f1: 0.84 }
      "supervised, window=8": { recall: 0.86, precision: 0.7, f1: 0.8 }
      "no spaces, sentences=200": { recall: 0.01, precision: 0.91, f1: 0.01 }
      "no spaces, sentences=500": { recall: 0.07, precision: 0.89, f1: 0.12 }
      "no spaces, sentences=1000": { recall: 0.13, precision: 0.8, f1: 0.23 }
      "no spaces, sentences=2500": { recall: 0.3, precision: 0.79, f1: 0.43 }
      "no spaces, sentences=5000": { recall: 0.39, precision: 0.85, f1: 0.53 }
      "no spaces, sentences=10000": { recall: 0.5, precision: 0.86, f1: 0.65 }

  adios-ta1-finite: # the best row of each of those tables
    method: adios
    question: How do the four modes do on TA1 without its recursion?
    teacher: bundled:adios/ta1-finite.pcfg
    eta: 0.6
    trials: 30
    batch: 30
    test_sentences: 300
    variants:
      A: { window: 4 }
      B: { mode: B, window: 3 }
      supervised: { classes: "bundled:adios/ta1-classes.txt", window: 3 }
      no spaces:
        { spaces: false, two_stage: true, window: 3, omega: 0.4, sentences: 10000, trials: 10 }
    published:
      A: { recall: 0.83, precision: 0.8, f1: 0.81 }
      B: { recall: 0.68, precision: 0.98, f1: 0.8 }
      supervised: { recall: 0.92, precision: 0.9, f1: 0.89 }
      no spaces: { recall: 0.5, precision: 0.86, f1: 0.65 }

  # Table 4.7, and Figures 4.1B and 4.15. For the full size, set `learners` to 30 (150 at 120,000
  # sentences) and sweep `window` from 3 to 7; `batch` spreads the learners over a cluster.
  adios-atis-grammar:
    method: adios
    question: Can a cohort of learners recover the 4,592-rule ATIS grammar?
    note: >-
      The grammar has no probabilities. Ours are fitted to real ATIS sentences, except in the
      variant that picks rules uniformly to the thesis's depth of 10. Most cohorts are smaller than
      the thesis's 30, which lowers recall and leaves precision, a mean, as it is.
    teacher: dataset:large_grammars/atis.cfg
    teacher_fit: dataset:atis/atis.train.txt
    max_length: 40
    eta: 0.6
    trials: 1
    batch: 30
    saved: 3
    variants:
      10000 sentences: { sentences: 10000, learners: 10, sweep: { window: [3, 4, 5] } }
      40000 sentences: { sentences: 40000, learners: 3, sweep: { window: [3, 4, 5] } }
      120000 sentences: { sentences: 120000, learners: 150, window: 5 }
      10000 contextual: { sentences: 10000, learners: 10, window: 5, procedure: contextual }
      10000 cautious: { sentences: 10000, learners: 30, window: 7, omega: 0.9 }
      40000 cautious: { sentences: 40000, learners: 5, window: 7, omega: 1 }
      10000 uniform:
        { sentences: 10000, learners: 10, window: 5, teacher_fit: null, max_depth: 10, max_length: 20 }
    published:
      "10000 sentences, window=3": { recall: 0.38, precision: 0.623, f1: 0.472 }
      "10000 sentences, window=4": { recall: 0.308, precision: 0.657, f1: 0.42 }
      "10000 sentences, window=5": { recall: 0.18, precision: 0.92, f1: 0.301 }
      "40000 sentences, window=3": { recall: 0.643, precision: 0.568, f1: 0.603 }
      "40000 sentences, window=4": { recall: 0.66, precision: 0.596, f1: 0.627 }
      "40000 sentences, window=5": { recall: 0.456, precision: 0.78, f1: 0.576 }
      120000 sentences: { recall: 1.0, precision: 0.64, f1: 0.78 }

  adios-atis-coverage: # Figure 4.13
    method: adios
    question: How many unseen ATIS sentences does a cohort accept?
    note: The thesis trains on 12,700 sentences, and each fold here on 3,419.
    corpus: dataset:atis/atis.train.txt
    eta: 0.6
    window: 5
    learners: 30 # 150 for the thesis's last point
    batch: 45
    variants:
      plain: { productive: false }
      given classes: { classes: "bundled:adios/atis-classes.txt", productive: true }
    published:
      plain: { coverage: 0.32 }
      given classes: { coverage: 0.7 }

  adios-gomez: # section 4.1.2.4.1
    method: adios-probe
    question: Does ADIOS learn a dependency across a varying middle word?
    sentences: 432
    eta: 0.6
    grammatical: [pel wadim rud, vot wadim jic, dak wadim tood, pel kicey rud, vot kicey jic, dak kicey tood]
    ungrammatical: [pel wadim jic, vot wadim tood, dak wadim rud, pel kicey jic, vot kicey tood, dak kicey rud]
    sweep: { window: [3, 4] }
    variants:
      "2 middle words": { teacher: "bundled:adios/gomez-2.pcfg" }
      "6 middle words": { teacher: "bundled:adios/gomez-6.pcfg" }
      "12 middle words": { teacher: "bundled:adios/gomez-12.pcfg" }
      "24 middle words": { teacher: "bundled:adios/gomez-24.pcfg" }
    published:
      "2 middle words, window=3": { grammatical_accepted: 1, ungrammatical_rejected: 0.14 }
      "2 middle words, window=4": { grammatical_accepted: 1, ungrammatical_rejected: 1 }
      "6 middle words, window=3": { grammatical_accepted: 1, ungrammatical_rejected: 0.5 }
      "6 middle words, window=4": { grammatical_accepted: 1, ungrammatical_rejected: 1 }
      "12 middle words, window=3": { grammatical_accepted: 1, ungrammatical_rejected: 0.86 }
      "12 middle words, window=4": { grammatical_accepted: 1, ungrammatical_rejected: 1 }
      "24 middle words, window=3": { grammatical_accepted: 1, ungrammatical_rejected: 0.82 }
      "24 middle words, window=4": { grammatical_accepted: 1, ungrammatical_rejected: 1 }

  adios-syntax: # Figures 4.4 and 4.5
    method: adios-probe
    question: Does ADIOS keep long-range agreement and the limits of tough movement?
    teacher: ta1
    eta: 0.6
    sweep: { mode: [A, B] }
    grammatical:
      - Beth thinks that Jim believes that the cat meows and Joe laughs , doesn't she ?
      - Joe and Beth think that Jim believes that the cat meows and Joe laughs , don't they ?
      - that the cat is easy to read annoys Joe
      - that the cat is eager to read annoys Joe
      - that the cat is eager to please annoys Joe
      - Pam thinks that Jim believes that to read is easy
      - Pam thinks that Jim believes that to please is easy
    ungrammatical:
      - Joe thinks that Jim believes that the cat meows and Joe laughs , doesn't she ?
      - Beth thinks that Jim believes that the cat meows and Joe laughs , don't they ?
      - Joe and Beth think that Jim believes that the cat meows and Joe laughs , doesn't she ?
      - Joe and Beth thinks that Jim believes that the cat meows and Joe laughs , don't they ?
      - Pam thinks that Jim believes that to read is eager
      - Pam thinks that Jim believes that to please is eager

  adios-timing: # Figure 4.19
    method: adios-timing

  # Solan 2006: language

  language-alice:
    method: segment
    question: Can the words of Alice in Wonderland be found from its letters (Solan 2006, Table 4.10)?
    note: >-
      Our copy has 801 paragraphs and the thesis's 809. The thesis measures compression as computer
      memory and gives no code; ours is a fixed-length code for the motifs and the rewired text,
      over eight bits a letter. The thesis ran ZIP on the original text, and we on its letters.
    corpus: dataset:alice/alice_words.txt
    spaced: true
    variants:
      bigram: { trials: 3 }
      mex: { procedure: mex }
      mex eta=1: { procedure: mex, eta: 1 }
      mex scrambled: { procedure: mex, scramble: true }
    published:
      mex, letters: { entropy: 4.16 }
      mex, alpha=0.01: { error: 0.10 }
      mex, alpha=0.1: { error: 0.08 }
      mex, alpha=0.5: { error: 0.07, compression: 0.378 }
      mex, alpha=1: { entropy: 2.2 }
      mex, true words: { entropy: 2.17 }
      mex, zip: { compression: 0.382 }
      mex eta=1, alpha=1: { entropy: 1.96 }
      mex scrambled, alpha=0.001: { entropy: 2.81 }
      mex scrambled, alpha=0.1: { entropy: 2.64 }
      mex scrambled, alpha=1: { entropy: 2.43 }

  language-childes:
    method: segment
    question: Can the words of child-directed speech be found from its letters?
    note: >-
      End marks and apostrophes are dropped. The first 22,000 utterances are left out, because the
      segmenter's settings were chosen partly on them.
    corpus: dataset:childes/cds.txt.gz
    spaced: true
    letters_only: true
    sentences: 170000

  language-atis:
    method: perplexity
    question: Which model best predicts the next word of ATIS (Solan 2006, Table 4.11)?
    note: >-
      The published figures are for ATIS-2, with 12,644 training sentences and 1,212 words. Ours are
      for UD English-ATIS, with 4,274 and 863, so only the order of the models can be compared.
      The thesis counts patterns as parameters, and we count productions.
    corpus: dataset:atis/atis.train.txt
    dev: dataset:atis/atis.dev.txt
    test: dataset:atis/atis.test.txt
    learners: 30
    published:
      structured: { perplexity: 11.5, history: 5 }
      kneser-ney-3: { perplexity: 14 }

  language-zorro:
    method: judge
    question: How well is grammaticality judged after child-directed speech (Solan 2006, Figure 4.10)?
    note: >-
      Zorro's minimal pairs stand in for the Göteborg test, which we do not have. Chance is 0.5 here
      and 0.33 there. The thesis's two scorers judge every tenth pair, and learn
      from at most 16,000 utterances; remove their `every` and `sizes` for the full study.
    corpus: dataset:childes/cds.txt.gz
    items: dataset:zorro/zorro.tsv.gz
    sizes: [2000, 16000, 200000]
    variants:
      combined: {}
      bigram: { scorer: bigram }
      trigram: { scorer: trigram, sizes: [200000] }
      grammar: { scorer: grammar, sizes: [200000] }
      structured: { scorer: structured, every: 10, sizes: [2000, 16000] }
      input-module: { scorer: input-module, every: 10, sizes: [2000, 16000] }
    published:
      input-module: { precision: 0.60 }
      bigram: { precision: 0.45, answered: 0.20 }

  language-bible:
    method: spectra
    question: Do pattern spectra recover the kinship of six languages (Solan 2006, Figures 4.8 and 4.1D)?
    note: The thesis's six languages in other editions, with our tuned learner. Each Chinese character is a token.
    texts:
      Chinese: dataset:bible/chinese.txt
      Danish: dataset:bible/danish.txt
      English: dataset:bible/english.txt
      French: dataset:bible/french.txt
      Spanish: dataset:bible/spanish.txt
      Swedish: dataset:bible/swedish.txt

  # Solan 2006: proteins and DNA

  yeast-motifs:
    method: motifs
    question: Does MEX find yeast's regulatory motifs with no clustering of the promoters? (Solan, Table 4.16, Figures 4.16 to 4.18)
    note: >-
      Promoter matches to JASPAR's matrices stand in for the thesis's AlignACE sites, and Spellman's
      four time courses for its 40 conditions. MEX does not rewire here, so an alpha of 0.01 gives
      about as many motifs as the thesis's 0.5.
    corpus: dataset:yeast/yeast_promoters.fa.gz
    known: dataset:jaspar/jaspar2024_yeast.jaspar
    expression: dataset:spellman/spellman.tsv
    align: [AAAACGCGAA]
    checked_alphas: [0.00001, 0.001, 0.01]
    published:
      alpha=0.01: { motifs: 17844, accounted: 0.94, estimated_regulators: 356, sensitivity: 0.77, specificity: 1.0, coherent: 0.2 }
      alpha=0.01, random: { coherent: 0.006 }

  enzymes-classes:
    method: classify
    question: Do patterns tell the oxidoreductases' classes apart? (Solan, Tables 4.12 to 4.15, Figure 4.14A)
    note: >-
      5,889 of the thesis's 6,751 enzymes. Each gets the one class with the highest score, where the
      thesis asked each class's SVM for a yes or no.
    corpus: dataset:enzymes/enzymes_ec1_2001.fa.gz
    labels: dataset:enzymes/enzymes_ec1_2001.tsv.gz
    columns: [ec2, ec3]
    smallest_class: 10
    published:
      ec2, motifs: { recall: 0.71, precision: 0.90 }
      ec2, roots: { recall: 0.71, precision: 0.90 }
      ec3, motifs: { recall: 0.70, precision: 0.93 }
      ec3, roots: { recall: 0.70, precision: 0.93 }

  celegans-frames:
    method: frames
    question: Does the true reading frame compress best, and only in coding sequence? (Solan, Figures 4.14B and C)
    note: 1,045 short genes, where the thesis had 4,777 embryonic ones.
    variants:
      first exons: { corpus: "dataset:celegans/celegans_first_exons.fa" }
      unspliced: { corpus: "dataset:celegans/celegans_first500_unspliced.fa" }
      first exons with classes: { corpus: "dataset:celegans/celegans_first_exons.fa", classes: true }
      unspliced with classes: { corpus: "dataset:celegans/celegans_first500_unspliced.fa", classes: true }

  # Keller & Lutz 1997

  evolve-languages:
    method: evolve
    question: How often does each search find exactly the language that its sample came from?
    note: >-
      The memetic procedure is given no number of nonterminals. The paper's procedure is given the
      number in a small correct grammar, and inside-outside three more. The budgets of these two are
      set to take about the CPU time of the memetic runs; the timing table has the times. The
      published successes are runs that reached a fitness threshold, not tests of the language.
    sentences: 500
    trials: 10
    test_sentences: 100
    max_length: 60
    check_language: true
    variants:
      equal-ab memetic: { teacher: equal-ab }
      equal-ab paper: { teacher: equal-ab, procedure: paper, nonterminals: 3, evaluations: 250000 }
      equal-ab inside-outside:
        { teacher: equal-ab, method: inside-outside, nonterminals: 6, steps: 14000, iterations: 150, sampled: true }
      anbn memetic: { teacher: anbn }
      anbn paper: { teacher: anbn, procedure: paper, nonterminals: 4, evaluations: 100000 }
      anbn inside-outside:
        { teacher: anbn, method: inside-outside, nonterminals: 7, steps: 1500, iterations: 150, sampled: true }
      dyck1 memetic: { teacher: dyck1 }
      dyck1 paper: { teacher: dyck1, procedure: paper, nonterminals: 3, evaluations: 250000 }
      dyck1 inside-outside:
        { teacher: dyck1, method: inside-outside, nonterminals: 6, steps: 7000, iterations: 150, sampled: true }
      dyck2 memetic: { teacher: dyck2 }
      dyck2 paper: { teacher: dyck2, procedure: paper, nonterminals: 5, evaluations: 300000 }
      dyck2 inside-outside:
        { teacher: dyck2, method: inside-outside, nonterminals: 8, steps: 11000, iterations: 150, sampled: true }
      palindrome memetic: { teacher: palindrome }
      palindrome paper: { teacher: palindrome, procedure: paper, nonterminals: 5, evaluations: 150000 }
      palindrome inside-outside:
        { teacher: palindrome, method: inside-outside, nonterminals: 8, steps: 1800, iterations: 150, sampled: true }
      palindrome3 memetic: { teacher: palindrome3 }
      palindrome3 paper: { teacher: palindrome3, procedure: paper, nonterminals: 7, evaluations: 150000 }
      palindrome3 inside-outside:
        { teacher: palindrome3, method: inside-outside, nonterminals: 10, steps: 2000, iterations: 150, sampled: true }
    published:
      palindrome paper: { success: 0.2 }
      palindrome3 paper: { success: 0.333 }

  evolve-options:
    method: evolve
    question: What is each part of the memetic procedure worth, within 6,000 evaluations?
    teacher: palindrome3
    sentences: 500
    trials: 10
    test_sentences: 100
    max_length: 60
    evaluations: 6000
    variants:
      memetic: {}
      no EM steps: { em_steps: 0 }
      no nonterminal mutations: { rearrange: false }
      no restarts: { restarts: 0 }
      seven nonterminals: { nonterminals: 7 }

  evolve-crossover:
    method: evolve
    question: Which crossover serves the paper's procedure better?
    procedure: paper
    sentences: 500
    trials: 10
    test_sentences: 100
    max_length: 60
    evaluations: 50000
    sweep: { crossover: [and-or, one-point] }
    variants:
      equal-ab: { teacher: equal-ab, nonterminals: 3 }
      anbn: { teacher: anbn, nonterminals: 4 }
      dyck1: { teacher: dyck1, nonterminals: 3 }

  # Kiyono & Tsujii 1994

  repair-manual:
    method: repair
    question: Are the participle rules found again in a thousand sentences of a technical manual?
    note: >-
      Kiyono and Tsujii's Tables 1 and 2, on Python's manual in place of the UNIX one, with a
      context-free grammar in place of one with features. Which hypotheses are correct is
      model-labelled.
    grammar: technical-english
    corpus: dataset:manual/manual.txt
    correct: dataset:manual/correct.cfg
    delete: ["Nom -> Ving Nom | Ven Nom | Nom Progressive | Nom Passive"]
    variants:
      ours: {}
      paper: { filters: paper, ranking: paper, mend: false, sweep: { threshold: [0.1, 0.2] } }
    published:
      "paper, threshold=0.1":
        failed_sentences: 282
        instances: 5906
        instances_deleted: 4034
        hypotheses: 2876
        hypotheses_at_one: 128
        hypotheses_at_zero: 2331
        cycles: 63
        correct_in_top_100: 35

  # Raise `trials` in the three studies for tighter figures: a trial takes a few CPU seconds.
  repair-deletions:
    method: repair-study
    max_length: 40
    trials: 4
    sweep: { deletions: [1, 2, 3, 4, 5] }
    variants:
      ta1: { grammar: ta1 }
      english: { grammar: english }
      emile: { grammar: emile }

  repair-one-deletion:
    method: repair-study
    max_length: 40
    trials: 5
    seed: 1
    variants:
      ta1: { grammar: ta1, trials: 15 }
      anbn: { grammar: anbn, trials: 3 }
      arith: { grammar: arith }
      dyck2: { grammar: dyck2 }
      palindrome: { grammar: palindrome }
      terminator: { grammar: terminator-2001, sentences: 100, max_length: 50, trials: 3 }

  repair-atis:
    method: repair-study
    note: Real requests that the whole ATIS grammar parses, from the test split of UD English-ATIS.
    grammar: dataset:large_grammars/atis.cfg
    corpus: dataset:atis/atis.test.txt
    end_mark: "."
    max_length: 14
    trials: 2
    variants:
      one: { trials: 20 }
      several: { sweep: { deletions: [2, 3, 5] } }

  # The combined learner

  learn-compare:
    question: Which learner recovers each bundled grammar from a sample of its sentences?
    note: >-
      learn has its defaults, ADIOS the thesis's eta, the genetic algorithm 5,000 evaluations (its
      default is 150,000), and inside-outside ten nonterminals and 100 steps on a sample of short
      sentences. Those two have three trials, and the others ten. The timing table has the CPU times.
    sentences: 500
    trials: 10
    test_sentences: 300
    max_length: 60
    batch: 20
    variants:
      ta1 learn: { teacher: ta1, sentences: 200 }
      ta1 adios: { teacher: ta1, sentences: 200, method: adios, eta: 0.6 }
      ta1 evolve: { teacher: ta1, sentences: 200, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      ta1 inside-outside: { teacher: ta1, sentences: 200, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      emile learn: { teacher: emile }
      emile adios: { teacher: emile, method: adios, eta: 0.6 }
      emile evolve: { teacher: emile, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      emile inside-outside: { teacher: emile, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      english learn: { teacher: english }
      english adios: { teacher: english, method: adios, eta: 0.6 }
      english evolve: { teacher: english, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      english inside-outside: { teacher: english, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      arith learn: { teacher: arith }
      arith adios: { teacher: arith, method: adios, eta: 0.6 }
      arith evolve: { teacher: arith, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      arith inside-outside: { teacher: arith, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      dyck1 learn: { teacher: dyck1 }
      dyck1 adios: { teacher: dyck1, method: adios, eta: 0.6 }
      dyck1 evolve: { teacher: dyck1, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      dyck1 inside-outside: { teacher: dyck1, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      dyck2 learn: { teacher: dyck2 }
      dyck2 adios: { teacher: dyck2, method: adios, eta: 0.6 }
      dyck2 evolve: { teacher: dyck2, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      dyck2 inside-outside: { teacher: dyck2, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      anbn learn: { teacher: anbn }
      anbn adios: { teacher: anbn, method: adios, eta: 0.6 }
      anbn evolve: { teacher: anbn, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      anbn inside-outside: { teacher: anbn, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      palindrome learn: { teacher: palindrome }
      palindrome adios: { teacher: palindrome, method: adios, eta: 0.6 }
      palindrome evolve: { teacher: palindrome, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      palindrome inside-outside: { teacher: palindrome, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      palindrome3 learn: { teacher: palindrome3 }
      palindrome3 adios: { teacher: palindrome3, method: adios, eta: 0.6 }
      palindrome3 evolve: { teacher: palindrome3, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      palindrome3 inside-outside: { teacher: palindrome3, method: inside-outside, steps: 100, sampled: true, trials: 3 }
      equal-ab learn: { teacher: equal-ab }
      equal-ab adios: { teacher: equal-ab, method: adios, eta: 0.6 }
      equal-ab evolve: { teacher: equal-ab, method: evolve, evaluations: 5000, check_language: false, trials: 3 }
      equal-ab inside-outside: { teacher: equal-ab, method: inside-outside, steps: 100, sampled: true, trials: 3 }

  learn-curves:
    question: How many TA1 sentences does each learner need?
    teacher: ta1
    trials: 5
    test_sentences: 300
    max_length: 60
    batch: 8
    sweep: { sentences: [50, 100, 500, 2000] }
    variants:
      learn: {}
      adios: { method: adios, eta: 0.6 }

  learn-random: # the data set has twenty targets
    question: Does learn recover random grammars that played no part in its design?
    sentences: 500
    trials: 3
    test_sentences: 300
    max_length: 60
    batch: 4
    variants:
      random-1: { teacher: "dataset:targets/random-1.pcfg" }
      random-2: { teacher: "dataset:targets/random-2.pcfg" }
      random-3: { teacher: "dataset:targets/random-3.pcfg" }
      random-4: { teacher: "dataset:targets/random-4.pcfg" }
      random-5: { teacher: "dataset:targets/random-5.pcfg" }

  learn-python:
    question: Can Python's statement syntax be learned from 2,000 real statements?
    note: >-
      ast.parse judges generated statements that the corpus lacks. Recall is on real statements that
      it lacks. The data come from the running Python's own library, and so vary with its version.
    corpus: dataset:statements/statements.train.txt
    test: dataset:statements/statements.test.txt
    referee: python
    sweep: { seed: [0, 1, 2] }

  learn-atis:
    question: How many unseen ATIS sentences are accepted, and how well are they predicted?
    note: >-
      closed_coverage is without the back-off rules. The bits of the grammar and of the n-gram models
      are over the same sentences, those with no new word.
    corpus: dataset:atis/atis.train.txt
    test: dataset:atis/atis.test.txt
    variants:
      learn: { open: true, effort: 1 } # the default is 4
      adios: { method: adios, eta: 0.6, window: 5, learners: 150, batch: 50, saved: 3 }

  learn-families:
    question: Are the structures of sixteen RNA families found from unaligned sequences?
    note: >-
      Up to 60 sequences of each of Rfam's seed alignments. Held-out ones are at most 70% identical
      to any of them (90% for IRE). The learner's settings were chosen on these families.
    kind: family
    novel: 0
    variants:
      5S: { corpus: "dataset:rfam/5S.train.fa", test: "dataset:rfam/5S.test.dbn" }
      6S: { corpus: "dataset:rfam/6S.train.fa", test: "dataset:rfam/6S.test.dbn" }
      c-di-GMP: { corpus: "dataset:rfam/c-di-GMP.train.fa", test: "dataset:rfam/c-di-GMP.test.dbn" }
      fluoride: { corpus: "dataset:rfam/fluoride.train.fa", test: "dataset:rfam/fluoride.test.dbn" }
      glycine: { corpus: "dataset:rfam/glycine.train.fa", test: "dataset:rfam/glycine.test.dbn" }
      hammerhead: { corpus: "dataset:rfam/hammerhead.train.fa", test: "dataset:rfam/hammerhead.test.dbn" }
      histone: { corpus: "dataset:rfam/histone.train.fa", test: "dataset:rfam/histone.test.dbn" }
      IRE: { corpus: "dataset:rfam/IRE.train.fa", test: "dataset:rfam/IRE.test.dbn" }
      purine: { corpus: "dataset:rfam/purine.train.fa", test: "dataset:rfam/purine.test.dbn" }
      SAM: { corpus: "dataset:rfam/SAM.train.fa", test: "dataset:rfam/SAM.test.dbn" }
      SECIS: { corpus: "dataset:rfam/SECIS.train.fa", test: "dataset:rfam/SECIS.test.dbn" }
      SRP: { corpus: "dataset:rfam/SRP.train.fa", test: "dataset:rfam/SRP.test.dbn" }
      TPP: { corpus: "dataset:rfam/TPP.train.fa", test: "dataset:rfam/TPP.test.dbn" }
      tRNA: { corpus: "dataset:rfam/tRNA.train.fa", test: "dataset:rfam/tRNA.test.dbn" }
      U1: { corpus: "dataset:rfam/U1.train.fa", test: "dataset:rfam/U1.test.dbn" }
      U5: { corpus: "dataset:rfam/U5.train.fa", test: "dataset:rfam/U5.test.dbn" }

  learn-treebanks:
    question: Do the phrases found in raw text match those that linguists drew?
    note: >-
      The learner sees only the words, in lower case and without punctuation. Its settings are the
      same for every language, and were developed on masc and keyaki.
    kind: language
    batch: 16
    novel: 0
    sweep: { seed: [0, 1, 2] }
    variants:
      masc:
        corpus: dataset:masc/masc.bare.train.trees.gz
        test: dataset:masc/masc.bare.test.trees.gz
      keyaki:
        corpus: dataset:keyaki/keyaki.bare.train.trees.gz
        test: dataset:keyaki/keyaki.bare.test.trees.gz
      craft:
        corpus: dataset:craft/craft.bare.train.trees.gz
        test: dataset:craft/craft.bare.test.trees.gz
      adam:
        corpus: dataset:adam/adam.bare.train.trees.gz
        test: dataset:adam/adam.bare.test.trees.gz

  learn-punctuation:
    question: Do case and punctuation help to find phrases?
    note: The two development sets of learn-treebanks, as they were written. Punctuation is not scored.
    kind: language
    batch: 16
    novel: 0
    variants:
      masc:
        corpus: dataset:masc/masc.train.trees.gz
        test: dataset:masc/masc.test.trees.gz
      keyaki:
        corpus: dataset:keyaki/keyaki.train.trees.gz
        test: dataset:keyaki/keyaki.test.trees.gz

  learn-structures:
    question: How well does a grammar from a treebank parse new sentences?
    note: >-
      The craft test sentences come from ten articles that are not trained on. The settings were
      chosen on ten other craft articles, and are the same for Japanese.
    structures: true
    variants:
      craft:
        corpus: dataset:craft/craft.articles.train.trees.gz
        test: dataset:craft/craft.articles.test.trees.gz
      keyaki:
        corpus: dataset:keyaki/keyaki.train.trees.gz
        test: dataset:keyaki/keyaki.test.trees.gz

  fold-steps:
    method: refine
    question: Which way of choosing steps turns G6 into the best grammar for folding RNA?
    corpus: dataset:tornado/TrainSetA.sto
    grammar: g6
    structures: true
    steps: 50
    folds: 0
    variants:
      evidence: { heuristics: [evidence] }
      chi2: { title: χ², heuristics: [chi2] }
      kl: { title: weighted KL, heuristics: [kl] }
      random: { heuristics: [random], random_runs: 1 }

  learn-terminators:
    question: Does a grammar learned from nothing find base pairs, and tell terminators from other gene ends?
    effort: 1 # the default is 4
    variants:
      rend-seq:
        corpus: dataset:ecoli/ecoli.p45.pos.fa
        negatives: dataset:ecoli/ecoli.p45.neg.fa
        folds: 2
      ecocyc:
        corpus: bundled:ecocyc/ecocyc.p45.pos.fa
        negatives: bundled:ecocyc/ecocyc.p45.neg.fa
