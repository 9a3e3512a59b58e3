# The default run: a small experiment for each main method, with no network. See README.md here.
experiments:
  learn-trna:
    question: Can the structure of transfer RNA be found from 60 unaligned sequences?
    note: >-
      The sequences are from Rfam. The 40 held-out ones are at most 70% identical to any of the 60,
      and their known pairs are those of Rfam's curated alignment.
    corpus: bundled:trna/tRNA.train.fa
    test: bundled:trna/tRNA.test.dbn
    kind: family

  learn-text:
    question: What word classes and phrases are there in 1,000 sentences of Python's manual?
    note: >-
      The learner sees only the words. This has half the usual number of learners. The manual has no
      treebank to score its trees against; the experiment learn-treebanks in paper.yaml has four.
    corpus: bundled:manual/manual.txt
    kind: language
    effort: 2
    folds: 2
    batch: 8

  terminator-ecocyc:
    method: refine
    question: Does refining a grammar help it to tell E. coli's transcription terminators from other ends of genes?
    note: >-
      The paper's grammar gets Bockhorst and Craven's protocol, cut to 15 steps and 3 random runs, and
      ours gets the defaults. The sites are EcoCyc's annotations, so some are not terminators.
    corpus: bundled:ecocyc/ecocyc.p45.pos.fa
    negatives: bundled:ecocyc/ecocyc.p45.neg.fa
    local: true
    variants:
      best:
        title: Our grammar
        grammar: terminator-untrained
        batch: 6
      paper:
        title: The paper's grammar
        grammar: terminator-2001
        score: probability
        heuristics: [chi2, kl, random]
        steps: 15
        random_runs: 3
        batch: 13

  learn-ta1:
    question: Can the TA1 grammar be recovered from 200 of its sentences?
    note: >-
      Both learners get the same three corpora. Solan's thesis gives ADIOS an F1 of 0.81, but on
      sentences from a sampler that it does not describe, so that figure does not compare with these.
    teacher: ta1
    sentences: 200
    trials: 3
    test_sentences: 500
    variants:
      default: { title: Syntagma's learner, effort: 2, batch: 2 }
      adios: { title: ADIOS, method: adios }

  adios-ta1-small:
    method: adios
    question: How much of the TA1 grammar does one ADIOS learner recover from 200 sentences?
    note: >-
      The result depends on how often the sampler takes the grammar's recursion. Ours picks rules
      uniformly, with and without it. The thesis, with a sampler of its own, has precision 0.80,
      recall 0.83 and F1 0.81.
    sentences: 200
    trials: 10
    test_sentences: 300
    variants:
      without recursion: { title: TA1 without recursion, teacher: "bundled:adios/ta1-finite.pcfg" }
      with recursion: { title: TA1 with recursion, teacher: ta1 }

  adios-gomez-small:
    method: adios-probe
    question: Does ADIOS learn that a sentence's first word decides its last, whatever lies between?
    note: Gómez's artificial language with 24 middle words, at the thesis's settings.
    teacher: bundled:adios/gomez-24.pcfg
    sentences: 432
    eta: 0.6
    window: 4
    grammatical: [pel wadim rud, vot wadim jic, dak wadim tood, pel kicey rud, vot kicey jic, dak kicey tood]
    ungrammatical: [pel wadim jic, vot wadim tood, dak wadim rud, pel kicey jic, vot kicey tood, dak kicey rud]
    published:
      default: { grammatical_accepted: 1, ungrammatical_rejected: 1 }

  evolve-palindromes:
    method: evolve
    question: Does evolution find a grammar of palindromes from 300 examples alone?
    teacher: palindrome
    sentences: 300
    trials: 3
    test_sentences: 200

  repair-english:
    method: repair
    question: Do a rule and a word that were deleted from a small English grammar come back?
    grammar: english
    delete: ["VPp -> Vtp NP", "Ns -> 'cat'"]
    sentences: 60
    batch: 6

  language-segmentation:
    method: segment
    question: Can the words of generated sentences be found once their spaces are removed?
    note: Words that a small grammar always puts together are found as one, so real text scores higher.
    teacher: english
    sentences: 1000
    variants:
      bigram: { title: MEX with a model of words }
      mex: { title: MEX alone, procedure: mex }
