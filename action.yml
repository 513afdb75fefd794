name: SchemaBench
description: Fail a pull request that makes a MongoDB design wrong, slower or larger than it is on the base branch.

inputs:
  studies:
    description: Study files, or with `project` the names of its studies. One on each line, or separated by spaces.
    default: ""
  project:
    description: A benchmark project with studies in C#. Study files need none.
    default: ""
  base:
    description: What to compare with. GitHub checks out a pull request merged into its base, which is the first parent.
    default: HEAD^1
  arguments:
    description: More options for `schemabench check`, such as `--no-timing`.
    default: ""
  out:
    description: The folder for the reports.
    default: artifacts/runs/check

runs:
  using: composite
  steps:
    - uses: actions/setup-dotnet@v4
      with:
        dotnet-version: 10.0.x
    # The inputs travel in the environment, so that none of their text is run as a command.
    - run: bash "$GITHUB_ACTION_PATH/.github/check.sh"
      shell: bash
      env:
        STUDIES: ${{ inputs.studies }}
        PROJECT: ${{ inputs.project }}
        BASE: ${{ inputs.base }}
        ARGUMENTS: ${{ inputs.arguments }}
        OUT: ${{ inputs.out }}
