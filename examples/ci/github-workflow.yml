# Save as .github/workflows/seqfuse.yml, and name your copy of seqfuse below.
name: seqfuse

on: pull_request

permissions:
  contents: read
  pull-requests: write

# Two runs at once would each find the pull request without comments, and both post.
concurrency:
  group: seqfuse-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          ref: ${{ github.event.pull_request.head.sha }}
          persist-credentials: false
      - uses: actions/checkout@v7
        with:
          repository: YOUR-ORG/seqfuse
          path: .seqfuse
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      # Some findings need the types of your dependencies.
      - run: if [ -f package-lock.json ]; then npm ci --ignore-scripts; fi
      - uses: ./.seqfuse
