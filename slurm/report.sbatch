#!/bin/bash
# Makes the report.
#
#   sbatch [SBATCH_OPTION...] report.sbatch RESULTS.h5... [REPORT_OPTION...]
#
# whalefarm-report is looked for beside $WHALEFARM, in build/bin here, and on the PATH.
#
#SBATCH --job-name=whalefarm-report
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
set -euo pipefail

PATH=$(dirname -- "${WHALEFARM:-build/bin/whalefarm}"):$PATH
exec whalefarm-report "$@"
