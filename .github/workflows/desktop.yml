name: Desktop app

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      # The published data, and the other programs that some tests need, are not here. With CI unset, those are skipped.
      - name: Unit tests
        if: ${{ !cancelled() }}
        run: env -u CI npm test -- test

      - name: Download Electron
        if: ${{ !cancelled() }}
        run: node node_modules/electron/install.js

      - name: End-to-end tests in Electron, on a virtual display
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb gdal-bin
          env -u CI xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24' npm run test:e2e -- --project electron
      - name: End-to-end tests in Electron
        if: ${{ !cancelled() && runner.os != 'Linux' }}
        run: env -u CI npm run test:e2e -- --project electron
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results

      - name: Build the installers
        if: ${{ !cancelled() }}
        run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      # A Debian package must name a home page. It is also the Linux target that associates .slipfield.json.
      - name: Build the Debian package
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: npm run package -- --linux deb "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: Slipfield-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
