//! Towers of fields, and elements in their generators.
