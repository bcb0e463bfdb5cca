name: Windows

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  package:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npx vitest run src-shared src-renderer
      - run: npm run package -- --win
      - name: Install silently, and fly the simulator
        shell: pwsh
        run: |
          Start-Process (Get-Item release/*-setup.exe) -ArgumentList /S -Wait
          $env:LEADLINE_PACKAGE = "$env:LOCALAPPDATA/Programs/leadline/Leadline.exe"
          npx playwright test --config e2e/playwright.config.ts package.spec.ts --grep "flies the simulator"
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: release/*.exe
