# Copy to .github/workflows/ in a repository that keeps its packages under refpkgs/.
# Set the repository variable REFPKG_SOURCE to the git URL or tarball to install refpkg from.
name: Check reference packages

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Install refpkg
        env:
          REFPKG_SOURCE: ${{ vars.REFPKG_SOURCE }}
        run: |
          npm install --prefix "$RUNNER_TEMP/refpkg" "$REFPKG_SOURCE"
          echo "$RUNNER_TEMP/refpkg/node_modules/.bin" >> "$GITHUB_PATH"
      - name: Check every package
        run: refpkg check --format github refpkgs/*.refpkg
