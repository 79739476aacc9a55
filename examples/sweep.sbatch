#!/bin/bash
# A sweep on a Slurm cluster: sbatch examples/sweep.sbatch configs/paper.json paper.json
#SBATCH --nodes=4 --ntasks-per-node=2 --gpus-per-node=2 --cpus-per-task=8
mpirun --bind-to none build/mega_gpu --config "$1" --result "$2"
