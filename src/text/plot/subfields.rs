//! The lattice of subfields, with the larger ones above.

use super::svg::{Area, Svg};
use super::{FONT, LINE, MARGIN, fitted};
use crate::galois::Subfields;

/// The room of one subfield, and that between two rows.
const BOX: (f64, f64) = (190.0, 44.0);
const GAP: f64 = 64.0;
/// Subfields of one degree beyond these are left out.
const MOST_IN_ROW: usize = 40;

impl Subfields {
    /// A picture of the subfields, each with its e, f and polynomial, and joined to its maximal
    /// subfields. It is a whole SVG document, with no script and no link.
    pub fn to_svg(&self) -> String {
        let field = |place: usize| self.inclusions()[place].source();
        let places: Vec<usize> = (0..self.inclusions().len()).collect();
        let rows = places.chunk_by(|&a, &b| field(a).degree() == field(b).degree()).rev();
        let rows: Vec<_> = rows.map(|row| &row[..row.len().min(MOST_IN_ROW)]).collect();
        let room = rows.iter().map(|row| row.len()).fold(3, usize::max) as f64 * BOX.0;
        let mut centres = vec![None; places.len()];
        for (level, row) in rows.iter().enumerate() {
            for (column, &place) in row.iter().enumerate() {
                let x = MARGIN + room * (column as f64 + 0.5) / row.len() as f64;
                centres[place] = Some((x, 80.0 + level as f64 * (BOX.1 + GAP)));
            }
        }
        let shown = || centres.iter().enumerate().filter_map(|(place, at)| Some((place, (*at)?)));
        let whole = self.inclusions()[0].target();
        let title = format!("Subfields of F = {}", fitted(&whole.defining_polynomial().into(), 56));
        let mut svg = Svg::default();
        svg.text_within((MARGIN, 30.0), (15.0, room), r#"font-weight="bold""#, &title);
        for (place, (x, y)) in shown() {
            for (to, low) in self.maximal_in(place).into_iter().filter_map(|k| centres[k]) {
                svg.line((x, y + BOX.1 / 2.0), (to, low - BOX.1 / 2.0), "#0072b2", 1.0);
            }
        }
        for (place, (x, y)) in shown() {
            let (own, width) = (field(place), BOX.0 - 12.0);
            let [left, right] = [x - width / 2.0, x + width / 2.0];
            svg.blank(Area { left, top: y - LINE, right, bottom: y + LINE });
            let (e, f) = (own.ramification_index(), own.residue_degree());
            let lines =
                [format!("{}. e = {e}, f = {f}", place + 1), fitted(&own.polynomial().into(), 34)];
            for (line, y) in lines.iter().zip([y - 4.0, y + LINE - 4.0]) {
                svg.text_within((x, y), (FONT, width), r#"text-anchor="middle""#, line);
            }
        }
        let mut height = 80.0 + rows.len() as f64 * (BOX.1 + GAP) - GAP;
        if let count @ 1.. = places.len() - shown().count() {
            svg.text(
                (MARGIN, height),
                r#"fill="black""#,
                &format!("{count} more subfields are not shown."),
            );
            height += LINE;
        }
        svg.document(&title, (room + 2.0 * MARGIN, height))
    }
}
