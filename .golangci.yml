version: "2"
run:
  timeout: 30m
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, gocognit, gocritic, nolintlint, unconvert, usetesting]
  settings:
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      rules:
        fyne-only-in-the-window:
          files: ["!**/app/ui/**", "!**/cmd/watchbook/**"]
          deny:
            - {pkg: fyne.io, desc: only the window draws; the command must build without graphics libraries}
        gofpdf-in-one-package:
          files: ["!**/forms/internal/pdf/**"]
          deny:
            - {pkg: github.com/jung-kurt/gofpdf, desc: it is archived, so it stays replaceable}
        forms:
          files: ["**/forms/**", "!$test"]
          deny:
            - {pkg: watchbook/app, desc: forms stands on nothing else}
            - {pkg: watchbook/assets, desc: forms stands on nothing else}
            - {pkg: watchbook/store, desc: forms stands on nothing else}
            - {pkg: watchbook/sync, desc: forms stands on nothing else}
            - {pkg: net, desc: forms has no network}
        store:
          files: ["**/store/**"]
          deny:
            - {pkg: watchbook/app, desc: imports point towards the store}
            - {pkg: watchbook/sync, desc: imports point towards the store}
            - {pkg: watchbook/forms, desc: the store knows nothing of forms}
        sync:
          files: ["**/sync/**"]
          deny:
            - {pkg: watchbook/app, desc: imports point towards the store}
            - {pkg: watchbook/forms, desc: sync knows nothing of forms}
        front-ends:
          files: ["**/app/ui/**", "**/app/cli/**", "**/cmd/**", "!$test"]
          deny:
            - {pkg: watchbook/store, desc: front ends go through app.Station}
            - {pkg: watchbook/sync, desc: front ends go through app.Station}
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
