#!/bin/sh
#SBATCH --job-name=fadecast-soak
#SBATCH --cpus-per-task=2
#SBATCH --requeue
#
# Runs one shard of a soak campaign in each task of a job array:
#
#   sbatch --array=1-8 slurm-array.sh OUT SCENARIO --decoder 'COMMAND' --seeds 1..100
#   fadecast merge OUT/shard-* --out OUT/merged
#
# OUT must be on a file system that the nodes share. A task that is run again resumes its shard.
# FADECAST is the program, if it is not `fadecast` on PATH. SHARDS is the number of shards, if the array
# holds only some of them: SHARDS=8 sbatch --array=3,5 slurm-array.sh ...
set -eu
out=${1:?Give the output folder, then the arguments of fadecast soak.}
shift
shard=${SLURM_ARRAY_TASK_ID:?Submit this with sbatch --array=1-N.}
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
# An array that counts from 0 works too: its task 0 takes the last shard.
[ "$shard" -ne 0 ] || shard=$shards

exec "${FADECAST:-fadecast}" soak "$@" --shard "$shard/$shards" --out "$out/shard-$shard"
