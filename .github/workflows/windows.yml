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
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: ffmpeg
          create-args: --override-channels -c conda-forge ffmpeg=7.1.1=gpl_*
          init-shell: none
          micromamba-root-path: ${{ runner.temp }}/mamba
      - run: npm ci
      - run: node scripts/test.mjs --all
      - run: npm run package -- --win
        env:
          LEADLINE_FFMPEG: ${{ runner.temp }}/mamba/envs/ffmpeg/Library/bin/ffmpeg.exe
      - name: Install silently, and fly the simulator
        shell: pwsh
        run: |
          Start-Process (Get-Item release/*-setup.exe) -ArgumentList /S -Wait
          $env:LEADLINE_PACKAGE = "$env:LOCALAPPDATA/Programs/leadline/Leadline.exe"
          npx playwright test --config e2e/playwright.config.ts package.spec.ts --grep "in the packaged app"
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: release/*.exe
