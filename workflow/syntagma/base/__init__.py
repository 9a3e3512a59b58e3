"""What every layer stands on: errors, files, tables, limits, kernels, threads and seeds."""
