# An experiment of each main method, for `make graph` to draw the rules of.
corpora:
  terminators: bundled:ecocyc/ecocyc.p45.pos.fa
experiments:
  refine: { method: refine, corpus: terminators, grammar: terminator-2001, steps: 5 }
  learn: { method: learn, teacher: ta1 }
  rna: { method: learn, corpus: "bundled:trna/tRNA.train.fa", kind: family }
  text: { method: learn, corpus: "bundled:manual/manual.txt", kind: language, effort: 1 }
  adios: { method: adios, corpus: terminators, learners: 10 }
  evolve: { method: evolve, teacher: palindrome }
  repair: { method: repair, corpus: terminators, grammar: hairpin }
