# For another repository, as .github/workflows/schema.yml. OWNER is the account that hosts SchemaBench.
on: pull_request
permissions:
  contents: read
jobs:
  schema:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 2 }
      - uses: OWNER/SchemaBench@main
        with: { studies: study.yaml }
