# Not yet run: the project has no hosted repository. On Linux, `bash .ci/run` is the check that has been.
name: Tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  linux:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
  windows:
    runs-on: windows-latest
    env:
      PIP_CONSTRAINT: .ci/requirements.txt
      PY_PYTHON: "3.11"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: py scripts/run.py demo
      - run: py scripts/run.py test -m "not (libreoffice or uno or poppler or chromium or gnumeric)"
