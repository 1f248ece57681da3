//! `--plot` and `--window`, for the subcommands that draw real curves.
