name: check
on: push
jobs:
  check:
    runs-on: ubuntu-latest
    env:
      MISE_ENV: ci
      DEPLOY_TOKEN: ${{ secrets.DEPLOY_TOKEN }}
    steps:
      - uses: actions/checkout@v4
      # The tarball that `npm pack` makes in envloom's own checkout.
      - run: npm install -g ./vendor/envloom-*.tgz
      - run: envloom allow && envloom env --shell gha >> "$GITHUB_ENV"
      - run: ./check
