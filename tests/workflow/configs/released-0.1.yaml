# The default run: a small experiment for each main method, with no network. See README.md here.
experiments:
  learn-ta1:
    question: Can the TA1 grammar be recovered from 200 of its sentences?
    teacher: ta1
    sentences: 200
    trials: 3
    effort: 2
    batch: 2
    test_sentences: 500
    published:
      default: { f1: 0.81 }
    note: The published figure is for ADIOS, from Solan's thesis.

  terminator-ecocyc:
    method: refine
    question: Does refining a grammar help it to tell transcription terminators from other ends of genes?
    note: >-
      'paper' is Bockhorst and Craven's grammar and protocol, cut to 15 steps and 3 random runs.
      'best' is our grammar with the defaults. The sites are annotations, so some are not terminators.
    corpus: bundled:ecocyc/ecocyc.p45.pos.fa
    negatives: bundled:ecocyc/ecocyc.p45.neg.fa
    local: true
    variants:
      best:
        grammar: terminator-untrained
        batch: 6
      paper:
        grammar: terminator-2001
        score: probability
        heuristics: [chi2, kl, random]
        steps: 15
        random_runs: 3
        batch: 13

  adios-ta1-small:
    method: adios
    question: How much of the TA1 grammar does one ADIOS learner recover from 200 sentences?
    note: >-
      The published figures are for the thesis's own sampler of TA1, which it does not describe.
      Ours picks rules uniformly, with and without the grammar's recursion.
    sentences: 200
    trials: 10
    test_sentences: 300
    variants:
      without recursion: { teacher: "bundled:adios/ta1-finite.pcfg" }
      with recursion: { teacher: ta1 }
    published:
      with recursion: { precision: 0.8, recall: 0.83, f1: 0.81 }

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
      bigram: {}
      mex: { procedure: mex }
