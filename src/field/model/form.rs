//! The one place that chooses between x and the tower.

use super::tower::Powers;
use crate::field::element::Kind;
use crate::field::{Element, Field, Form};

/// What a form is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::field) enum Task {
    /// Sums and products that cannot be exact.
    Arithmetic,
    /// A series or an iteration.
    Function,
    /// Reading and lifting residues.
    Residues,
    /// The coordinates of a lattice.
    Lattice,
    Trace,
    Norm,
}

impl Field {
    /// The form in which to do a task on these elements.
    ///
    /// An element stays as it is held where that can be. The tower of a field that was not
    /// constructed is dear to find, so it is used only for what is already there.
    pub(in crate::field) fn form_for(&self, task: Task, operands: &[&Element]) -> Form {
        let native = self.native_form();
        let tower_if = |is_cheaper: bool| if is_cheaper { Form::Tower } else { Form::X };
        let own =
            |a: &&Element| if a.is_exact() { a.held_form().min(native) } else { a.held_form() };
        let varying = || operands.iter().filter(|a| a.as_rational().is_none());
        let is_read_off =
            |a: &&Element| matches!(a.kind(), Kind::Exact(a) if a.form() == Form::Tower);
        match task {
            Task::Arithmetic | Task::Function => {
                let forms = varying().map(own);
                let found = if native == Form::Tower { forms.max() } else { forms.min() };
                // A rational number needs no F in a constructed field.
                let of_numbers =
                    operands.iter().map(own).max().filter(|_| task == Task::Arithmetic);
                found.or(of_numbers).unwrap_or(native)
            }
            // The first f elements of the frame's basis may have the residues of the powers of θ.
            // If that cannot be told, finding the tower fails for the same cause.
            Task::Residues => tower_if(
                native == Form::Tower
                    || self.powers_of_x() != Ok(Powers::Other)
                    || !self.residue_generator().is_ok_and(|(_, unit)| unit.len() <= 2),
            ),
            // Where θ and π are exact in x, either form will do.
            Task::Lattice if native == Form::Tower => {
                let came_so = operands.iter().any(|a| a.form() == Form::Tower);
                let is_needed = varying().any(is_read_off) && varying().all(|a| a.is_exact());
                tower_if((came_so || is_needed) && !self.has_exact_roots())
            }
            Task::Lattice => tower_if(
                operands.iter().any(|a| a.form() == Form::Tower) && varying().all(is_read_off),
            ),
            Task::Trace | Task::Norm => {
                let (a, is_norm) = (operands[0], task == Task::Norm);
                let is_able = self.rational_eisenstein().is_some()
                    && (!is_norm || self.cyclotomic_order() > Some(1));
                let narrow = self.ramification_index().min(self.residue_degree());
                let is_cheaper = || match (a.held_form(), a.is_exact()) {
                    (Form::Tower, is_exact) => !(is_exact && self.has_exact_roots()),
                    (Form::X, true) if self.exact_monic().is_some() || varying().count() == 0 => {
                        false
                    }
                    (Form::X, _) => is_norm && 8 * narrow < self.degree().isqrt(),
                };
                tower_if(is_able && is_cheaper())
            }
        }
    }

    /// The form in which most elements are exact.
    pub(in crate::field) fn exact_form(&self) -> Form {
        let is_worth = self.has_exact_unramified() && !self.has_exact_roots();
        if is_worth { self.native_form() } else { Form::X }
    }
}
