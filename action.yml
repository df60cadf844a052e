name: jmmlint
description: Finds Java Memory Model faults in Java source, and uploads them to code scanning.

inputs:
  paths:
    description: Files, folders or globs to scan, one a line.
    default: .
  args:
    description: More flags, such as `--preset strict`. They are split at white space; quotes have no meaning.
    default: ''
  fail-on:
    description: The mildest level of finding that fails the job (`note`, `warning` or `error`), or `never`.
    default: never
  shard:
    description: '`I/N` scans part I of N. Give each part a category of its own.'
    default: ''
  category:
    description: The code scanning category.
    default: jmmlint
  sarif-file:
    description: Where the SARIF report is written.
    default: jmmlint.sarif
  upload:
    description: '`false` writes the report without uploading it.'
    default: 'true'

runs:
  using: composite
  steps:
    - name: Build jmmlint
      shell: bash
      run: |
        node "$GITHUB_ACTION_PATH/scripts/install-tools.js"
        node "$GITHUB_ACTION_PATH/scripts/bundle.js"

    - name: Scan
      id: scan
      shell: bash
      # Inputs reach the script only as variables, so that the shell never reads them as code.
      env:
        JMMLINT_PATHS: ${{ inputs.paths }}
        JMMLINT_ARGS: ${{ inputs.args }}
        JMMLINT_FAIL_ON: ${{ inputs.fail-on }}
        JMMLINT_SHARD: ${{ inputs.shard }}
        JMMLINT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        arguments=("--sarif-file=$JMMLINT_SARIF_FILE")
        if [ "$JMMLINT_FAIL_ON" = never ]; then
          arguments+=(--exit-zero)
        else
          arguments+=("--fail-on=$JMMLINT_FAIL_ON")
        fi
        if [ -n "$JMMLINT_SHARD" ]; then arguments+=("--shard=$JMMLINT_SHARD"); fi

        set -o noglob
        for word in $JMMLINT_ARGS; do arguments+=("$word"); done

        arguments+=(--)
        while read -r line; do
          if [ -n "$line" ]; then arguments+=("$line"); fi
        done <<< "$JMMLINT_PATHS"

        status=0
        node "$GITHUB_ACTION_PATH/bin/jmmlint.js" "${arguments[@]}" || status=$?
        # Findings are uploaded even if they fail the job. A scan that could not run must not close any alert.
        if [ "$status" -le 1 ]; then echo 'finished=true' >> "$GITHUB_OUTPUT"; fi
        exit "$status"

    - name: Upload to code scanning
      if: ${{ !cancelled() && inputs.upload == 'true' && steps.scan.outputs.finished == 'true' }}
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ inputs.sarif-file }}
        category: ${{ inputs.category }}
