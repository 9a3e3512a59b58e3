experiments:
  english:
    method: train
    grammar: english
    teacher: english
