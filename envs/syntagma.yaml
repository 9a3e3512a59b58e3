name: syntagma
dependencies: []
