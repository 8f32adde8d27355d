version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, revive, unconvert]
  exclusions:
    presets: [std-error-handling]
    rules:
      # The interface Problem describes these methods once.
      - path: reductions/internal/problems/
        text: exported method \w+\.(Encode|Validate|Describe) should have comment
formatters:
  enable: [gofmt]
