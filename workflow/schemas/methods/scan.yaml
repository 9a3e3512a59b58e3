description: Find a grammar's hits on both strands of a genome, and compare them with known sites.
question: Where in this genome does the grammar find more than chance would?
required: [genome]
properties:
  genome:
    description: FASTA or GenBank, plain or gzipped.
    type: string
    format: file
  grammar:
    description: The grammar to scan with, as a file or a bundled name.
    type: string
    format: grammar
    default: terminator
  min_bits:
    description: Report hits of this score or more.
    type: number
    only_for: scan_genome
  max_fdr:
    description: Report hits up to this false discovery rate. It is 0.25 unless `min_bits` is set.
    type: number
    minimum: 0
    maximum: 1
    only_for: scan_genome
  background:
    description: >-
      `markov` for the genome's triplets, `input` for its base frequencies, `uniform`, or a list
      such as `a=0.3,c=0.2,g=0.2,t=0.3`. Without it, `markov`, with two corrections for the
      terminator grammars.
    type: string
    only_for: scan_genome
  max_length:
    description: The longest hit. Without it, 70, or more if the grammar often gives more.
    type: integer
    minimum: 1
    only_for: scan_genome
  training:
    description: >-
      Sequences to refine the grammar on first. Each of the `sites` is then scored by a grammar
      refined without the sequences that resemble it.
    type: string
    format: corpus
  pseudocount:
    description: As for the method `refine`, when there is `training`.
    type: number
    minimum: 0
    default: 5
  sites:
    description: >-
      Known sites as BED6. One is found when a hit on its strand has its 3' end within 15 bases of
      the site's.
    type: string
    format: file
  calls:
    description: The numbers of best hits among which to measure the recall of `sites`.
    type: array
    items: { type: integer, minimum: 1 }
    minItems: 1
    default: [1000, 3500]
    only_for: score
  transtermhp:
    description: Also measure TransTermHP's recall of the `sites`, if `transterm` is installed.
    type: boolean
    default: false
    only_for: score
