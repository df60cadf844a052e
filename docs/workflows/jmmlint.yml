name: jmmlint
on:
  push:
    branches: [main]
  pull_request:
permissions:
  actions: read
  contents: read
  security-events: write
jobs:
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/jmmlint@main
