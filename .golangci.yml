version: "2"

run:
  allow-parallel-runners: true

linters:
  default: standard
  enable: [errorlint, gocritic, misspell, revive, unconvert, unparam]
  settings:
    # misspell has no locale, so that it accepts British spelling.
    revive:
      rules:
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,testing.TB"}]
        - name: error-naming
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: receiver-naming
        - name: unreachable-code
  exclusions:
    presets: [common-false-positives, std-error-handling]
    rules:
      - path: _test\.go # tests misspell names on purpose
        linters: [misspell]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
