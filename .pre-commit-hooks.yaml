- id: jmmlint
  name: jmmlint
  description: Finds Java Memory Model faults in Java source.
  entry: jmmlint
  language: node
  types: [java]
  # One process loads the parser once, and starts its own threads when there are many files.
  require_serial: true
