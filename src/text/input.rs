//! Reading polynomials, numbers, vectors and tables as people write and save them.
//!
//! One grammar serves every input:
//!
//! | From | Example |
//! |---|---|
//! | GP, Sage, Magma | `f = x^4 - 3*x^2 + 18;` or `$.1^4 - 3*$.1^2 + 18` |
//! | Python, Oscar | `x**4 - 6//2*x**2 + 18` |
//! | Typed | `(X^2 - 3)X^2 + 2*3^2` |
//! | LaTeX, a PDF | `x^{4} - \frac{6}{2} x^{2} + 18` or `x⁴ − 3x² + 18` |
//! | A list, constant term first | `[18, 0, -3, 0, 1]` or `[18 0 -3 0 1]` |
//! | A constructor | `Polrev([18, 0, -3, 0, 1])`, `Polynomial(K, [18, 0, -3, 0, 1])` or `polcyclo(9)` |
//! | Finite precision | `(1 + O(3^20))*x^4 - 3*x^2 + 2*3^2 + O(3^20)` |
//!
//! Powers group to the right. Products, with or without a sign, group to the left, so `1/2x` is
//! x/2. Lines that start with `#`, `//` or `\\` are comments, and so are the fences of Markdown.

pub use super::expr::elements::{element_to, element_with_warnings};
pub use super::expr::over_field::polynomial_over;
pub use super::expr::{Reading, bivariate, generator, natural, polynomial, polynomial_at};
pub use super::table::batch::{Row, Rows};
pub use super::table::decode::{decode, read_all};
pub use super::table::matrix::entries::matrix_over;
pub use super::table::matrix::vectors::{
    columns, matrix, matrix_columns, matrix_with_warnings, vectors, vectors_to,
    vectors_with_warnings,
};
