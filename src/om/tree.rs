//! The tree of branches: each is split by a Newton polygon and the factors of its residual
//! polynomials, until one irreducible factor is left on it.

use super::branch::{Branch, Edge, Survey};
use super::chain::{Chain, Modulo};
use super::input::{Doubt, Ground, Input, Setback, with_digits};
use super::node::Node;
use super::polygon::{self, Point, Step};
use crate::arith::int::{ceiling_div, log2};
use crate::arith::poly;
use crate::error::{Error, Result};
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::interrupt::checkpoint;

/// Why the tree was not finished.
pub(crate) enum Stop {
    /// The error term of this degree hides a decision. The second field says what is known anyway.
    Undetermined(usize, Option<String>),
    /// g is rational and has repeated factors: these are its squarefree parts.
    Repeated(Vec<(Polynomial, usize)>),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) struct Tree<K> {
    pub(crate) leaves: Vec<Node<K>>,
    pub(super) steps: Vec<Step<K>>,
    /// The valuation of the product of the resultants of all pairs of factors.
    pub(super) resultants: u64,
}

/// What is known about g beforehand.
#[derive(Clone, Copy)]
pub(crate) enum Known<'a> {
    Nothing,
    Squarefree,
    /// With the polynomial of which g is a power modulo p, if that is known too.
    Irreducible(Option<&'a Polynomial>),
}

/// Which leaves the tree is grown for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Factors,
    /// Those of degree 1 only.
    Roots,
}

struct Walk<'a, I: Input> {
    input: &'a I,
    known: Known<'a>,
    wanted: Wanted,
    is_squarefree: bool,
    pending: Vec<Node<I::Key>>,
    tree: Tree<I::Key>,
}

/// Finds the irreducible factors of g that the polygon of the key y shows left of a vertex.
///
/// The polygon does not rise up to there, so their roots are integral. g need not be monic.
pub(crate) fn grow<I: Input>(
    input: &I,
    ground: Ground,
    (key, (length, height)): (I::Key, Point),
    known: Known,
    wanted: Wanted,
) -> Result<Tree<I::Key>, Stop> {
    // Few digits take fewer transforms in a long polynomial, and less of the tower over a field.
    let is_dear = input.size() > 128 || input.size() > input.degree();
    let digits = digits_within(input, if is_dear { 16.0 } else { 62.9 });
    let chain = Chain::new(ground);
    let root = Branch { chain, key, length, cut: 0, height, origin: None, digits, streak: (0, 0) };
    let tree = Tree { leaves: Vec::new(), steps: Vec::new(), resultants: 0 };
    let is_squarefree = !matches!(known, Known::Nothing);
    let mut walk =
        Walk { input, known, wanted, is_squarefree, pending: vec![Node::Branch(root)], tree };
    while let Some(node) = walk.pending.pop() {
        checkpoint();
        match node {
            Node::Branch(mut branch) if branch.length > 1 => {
                let survey = walk.survey(&mut branch)?;
                walk.split(&branch, survey)?;
            }
            leaf => walk.tree.leaves.push(leaf),
        }
    }
    Ok(walk.tree)
}

fn digits_within(input: &impl Input, bits: f64) -> usize {
    ((bits / log2(input.prime())) as usize).max(2)
}

impl<I: Input> Walk<'_, I> {
    /// Raises the precision until the polygon is decided, which it will be for a squarefree g.
    fn survey(&mut self, branch: &mut Branch<I::Key>) -> Result<Survey, Stop> {
        let (input, chain, length) = (self.input, branch.chain.clone(), branch.length as i64);
        let (word, digit) = (digits_within(input, 62.9), chain.unit * chain.frame.degree() as i64);
        input.check_closeness(branch.cut / digit)?;
        loop {
            let (digits, horizon) = (branch.digits, branch.digits as i64 * chain.unit);
            if horizon > branch.height + length * branch.cut {
                let g = input.polynomial(digits)?;
                let survey = with_digits!(input, digits, |ring| {
                    branch.survey(&g, &Modulo::new(&ring, digits, &chain))
                });
                if let Some(survey) = survey {
                    return Ok(survey);
                }
                if let Some((_, doubt)) = branch.origin {
                    if doubt.value < chain.frame.valuation(horizon) {
                        return Err(Stop::Undetermined(doubt.term, None));
                    }
                    input.check_closeness((horizon - branch.height) / length / digit)?;
                }
                let (is_first, is_long) = (branch.origin.is_none(), digits >= word);
                input.check_hope(Setback { digits, is_first, is_long }, &mut self.is_squarefree)?;
            }
            branch.digits = word.max(2 * digits);
        }
    }

    fn split(
        &mut self,
        branch: &Branch<I::Key>,
        Survey { mut points, lone, sides }: Survey,
    ) -> Result<(), Stop> {
        let (input, frame) = (self.input, &branch.chain.frame);
        let m = frame.degree();
        let (mut children, mut drawn, mut roots) =
            (Vec::new(), Vec::new(), m * usize::from(lone.is_some()));
        let mut last = None;
        for (start, end, residual) in sides {
            let slope = polygon::slope(start, end);
            let denominator = frame.ramification * slope.e;
            let y = Valuation::new(slope.h, denominator);
            let origin = branch.origin.unwrap_or_else(|| (y, input.doubt(y)));
            // An error above the line of a side changes neither it nor its residual polynomial.
            let line = start.1 * slope.e as i64 + start.0 as i64 * slope.h;
            if origin.1.value <= Valuation::new(line, denominator) {
                return Err(Stop::Undetermined(origin.1.term, None));
            }
            if lone == Some(start) {
                let (cut, origin) = (ceiling_div(slope.h, slope.e as i64), Some(origin));
                let leaf = Branch { length: 1, cut, height: start.1, origin, ..branch.clone() };
                children.push(Node::Branch(leaf));
            }
            let side = (Edge { slope, line, origin }, poly::monic(&branch.chain.field, residual));
            let (nodes, residual_factors): (Vec<_>, Vec<_>) =
                branch.children(input, side, (self.known, self.wanted))?.into_iter().unzip();
            for (degree, times) in &residual_factors {
                // Roots that part here are at the distance slope/m, on average over their conjugates.
                let count = m * slope.e * degree * times;
                let pairs = (roots / m) as u128 * (count / denominator) as u128;
                self.tree.resultants += (pairs * slope.h as u128) as u64;
                roots += count;
            }
            children.extend(nodes);
            last = Some(origin);
            drawn.push((start, end, slope.e, residual_factors));
        }
        if children.len() > 1 || children.iter().any(|child| child.frame().degree() > m) {
            if !input.errors().is_empty() {
                points.retain(|point| is_certain(input, branch, last, *point));
            }
            let (chain, key) = (branch.chain.clone(), branch.key.clone());
            self.tree.steps.push(Step { chain, key, points, lone, sides: drawn });
        }
        self.pending.extend(children.into_iter().rev());
        Ok(())
    }
}

/// Whether no error term can move this point.
fn is_certain<I: Input>(
    input: &I,
    branch: &Branch<I::Key>,
    origin: Option<(Valuation, Doubt)>,
    (j, value): Point,
) -> bool {
    if branch.origin.is_none() {
        let error = input.errors().binary_search_by_key(&j, |error| error.0);
        return error.ok().is_none_or(|found| input.errors()[found].1 > value);
    }
    let reach = branch.chain.frame.valuation(value + j as i64 * branch.cut);
    origin.is_some_and(|(_, doubt)| doubt.value > reach)
}
