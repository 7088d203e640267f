//! What the command reads: expressions, tables and files of other programs.
