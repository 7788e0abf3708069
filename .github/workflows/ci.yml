name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  verify:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    # On Debian as root, .ci/run installs JDK 17 and the other packages that it lists.
    container:
      image: debian:12
      # Reaps the servers that tests kill.
      options: --init
    env:
      LANG: C.UTF-8
    steps:
      - name: Install what the actions and the Maven wrapper need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates curl git

      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none

      - uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ hashFiles('pom.xml', '*/pom.xml', '*/*/pom.xml', 'it/clients/*/pom.xml') }}
          restore-keys: maven-

      - run: .ci/run

      - name: Keep the coverage report
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: coverage
          path: target/coverage
          if-no-files-found: ignore

      - name: Keep the test reports and the servers' logs
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: logs
          path: |
            **/target/surefire-reports
            it/target/failsafe-reports
            it/target/fixture/**/output.log
            it/target/fixture/**/previous.log
