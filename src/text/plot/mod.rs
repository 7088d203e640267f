//! The Newton polygons of an analysis, as an SVG picture.

mod ramification;
mod subfields;
mod svg;

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::text::documents::formula::Formula;
use crate::text::documents::notation::Notation;
use crate::{Analysis, Natural, NewtonPolygon, PadicPolynomial, Side, Valuation};
use svg::{Area, Place, Svg, ems};

const MOST_PANELS: usize = 36;
/// Lines of a panel's legend.
const MOST_LINES: usize = 6;
const MARGIN: f64 = 20.0;
const LINE: f64 = 18.0;
const PANEL_WIDTH: f64 = 390.0;
/// The axes within their panel.
const LEFT: f64 = 76.0;
const TOP: f64 = 44.0;
const WIDTH: f64 = 270.0;
const HEIGHT: f64 = 160.0;
/// From the lowest vertex down to the axis, which leaves room for a label under every side.
const FOOT: f64 = 24.0;
/// From the top of a panel to its legend.
const LEGEND: f64 = TOP + HEIGHT + FOOT + 36.0;
const FONT: f64 = 12.0;
/// One for each side. They stay distinct under the common kinds of colour blindness.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#008060", "#b0508a", "#a87400", "#555555"];

impl Analysis {
    /// A picture of [`Analysis::polygons`], with each side's slope and the e and f it contributes.
    ///
    /// It is a whole SVG document, with no script and no link, and shows the first 36 polygons.
    ///
    /// ```
    /// let analysis = orthopadic::analyze(&3u8.into(), &"x^4 - 3*x^2 + 18".parse()?)?;
    /// assert!(analysis.to_svg().contains("slope −1/2: e = 2, f = 2"));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn to_svg(&self) -> String {
        self.picture().to_svg()
    }

    fn picture(&self) -> Picture<'_> {
        let shown = &self.polygons()[..self.polygons().len().min(MOST_PANELS)];
        let mut picture = Picture::new("Newton polygons", self.polynomial(), summary(self));
        picture.panels.extend(shown.iter().map(|polygon| Panel {
            title: format!(
                "Level {}: φ = {}",
                polygon.level + 1,
                fitted(&(&polygon.key).into(), 34)
            ),
            polygon: Cow::Borrowed(polygon),
            legend: legend(polygon),
        }));
        let left_out = self.polygons().len() - shown.len();
        let left_out = (left_out > 0).then(|| format!("{left_out} more polygons are not shown."));
        let repeated = self.factors().iter().any(|factor| factor.multiplicity() > 1);
        let repeated = repeated
            .then_some("F has repeated factors, so each squarefree part is drawn in its place.");
        let notes: &[&str] = match shown {
            [] => &["No polygon was needed."],
            _ => &[
                "With F made monic and written Σ a_j φ^j, the points are (j, v(a_j)), and a side's \
                 slope is −v(φ) at its roots.",
                "Each level multiplies e and f by those shown. A residual factor with a multiplicity \
                 goes on to a later polygon.",
            ],
        };
        picture.notes.extend(left_out);
        picture.notes.extend(notes.iter().copied().chain(repeated).map(String::from));
        picture
    }
}

/// Polygons under the name of F, with notes below them.
struct Picture<'a> {
    subject: &'static str,
    polynomial: &'a PadicPolynomial,
    summary: String,
    panels: Vec<Panel<'a>>,
    notes: Vec<String>,
}

struct Panel<'a> {
    title: String,
    polygon: Cow<'a, NewtonPolygon>,
    /// Each line, with the position of its side.
    legend: Vec<(usize, String)>,
}

impl<'a> Picture<'a> {
    fn new(subject: &'static str, polynomial: &'a PadicPolynomial, summary: String) -> Self {
        Self { subject, polynomial, summary, panels: Vec::new(), notes: Vec::new() }
    }

    fn to_svg(&self) -> String {
        let columns = if self.panels.len() > 4 { 3 } else { 2 };
        let mut svg = Svg::default();
        let title = format!("F = {}", fitted(&self.polynomial.into(), 36 * columns));
        let room = columns as f64 * PANEL_WIDTH;
        svg.text_within((MARGIN, 30.0), (15.0, room), r#"font-weight="bold""#, &title);
        svg.text_within((MARGIN, 52.0), (14.0, room), r#"fill="black""#, &self.summary);
        let mut y = 66.0;
        for row in self.panels.chunks(columns) {
            for (column, panel) in row.iter().enumerate() {
                svg.panel((MARGIN + column as f64 * PANEL_WIDTH, y), panel);
            }
            y += LEGEND
                + LINE * row.iter().map(|panel| panel.legend.len()).max().unwrap_or(0) as f64;
        }
        for note in &self.notes {
            y += LINE;
            svg.text((MARGIN, y), r##"font-size="11" fill="#555555""##, note);
        }
        let size = (2.0 * MARGIN + columns as f64 * PANEL_WIDTH, y + MARGIN);
        svg.document(&format!("{} of {title}", self.subject), size)
    }
}

fn irreducible(p: &Natural, [e, f]: [usize; 2]) -> String {
    let p = Notation::Plain.shorten_numbers(&p.to_string());
    format!("Irreducible over Q_{p}, with e = {e} and f = {f}.")
}

fn summary(analysis: &Analysis) -> String {
    let p = Notation::Plain.shorten_numbers(&analysis.prime().to_string());
    let factors = analysis.factors();
    if analysis.is_irreducible() {
        let shape = [factors[0].ramification_index(), factors[0].residue_degree()];
        return irreducible(analysis.prime(), shape);
    }
    let shapes = factors.iter().map(|factor| {
        let (e, f) = (factor.ramification_index(), factor.residue_degree());
        format!("({e}, {f}){}", times(factor.multiplicity()))
    });
    format!("Over Q_{p}, its factors have (e, f) = {}.", first_few(shapes, 5))
}

/// Both ends of a formula if they fit in `width` characters, and otherwise its start.
fn fitted(formula: &Formula<'_>, width: usize) -> String {
    let text = formula.brief(width);
    if text.chars().count() <= width {
        return text;
    }
    let start: String = text.chars().take(width - 4).collect();
    match start.rfind(" + ").max(start.rfind(" - ")) {
        Some(end) => format!("{} + …", start[..end].trim_end_matches(" + …")),
        None => start + "…",
    }
}

fn times(multiplicity: usize) -> String {
    if multiplicity > 1 { format!(" (multiplicity {multiplicity})") } else { String::new() }
}

fn first_few(items: impl ExactSizeIterator<Item = String>, count: usize) -> String {
    let rest = (items.len() > count).then(|| format!("… ({} in all)", items.len()));
    items.take(count).chain(rest).collect::<Vec<_>>().join(", ")
}

fn signed(text: impl ToString) -> String {
    text.to_string().replace('-', "−")
}

fn slope(side: &Side) -> String {
    match side.slope.fraction() {
        None => "−∞".into(),
        Some((above, below)) => signed(Valuation::new(-above, below as usize)),
    }
}

/// A line for each kind of residual factor of each side, with the position of the side.
fn legend(polygon: &NewtonPolygon) -> Vec<(usize, String)> {
    let mut lines = Vec::new();
    for (k, side) in polygon.sides.iter().enumerate() {
        let mut factors = side.residual_factors.clone();
        factors.sort_unstable();
        for same in factors.chunk_by(PartialEq::eq) {
            let ((f, multiplicity), e) = (same[0], side.ramification);
            let count =
                if same.len() > 1 { format!(", {} times", same.len()) } else { String::new() };
            let line =
                format!("slope {}: e = {e}, f = {f}{}{count}", slope(side), times(multiplicity));
            lines.push((k, line));
        }
    }
    shortened(lines)
}

fn shortened(mut lines: Vec<(usize, String)>) -> Vec<(usize, String)> {
    if lines.len() > MOST_LINES {
        let rest = lines.split_off(MOST_LINES - 1);
        lines.push((rest[0].0, format!("… and {} more", rest.len())));
    }
    lines
}

fn real(v: Valuation) -> Option<f64> {
    v.fraction().map(|(above, below)| above as f64 / below as f64)
}

impl Svg {
    fn panel(&mut self, (x, y): Place, Panel { title, polygon, legend }: &Panel<'_>) {
        self.text_within((x, y + 20.0), (FONT, PANEL_WIDTH - 16.0), r#"font-weight="bold""#, title);
        let axes = Axes::around(polygon, (x + LEFT, y + TOP));
        self.axes(&axes, polygon);
        for (k, area) in slope_labels(&axes, polygon) {
            let style = format!("fill=\"{}\"", COLOURS[k % COLOURS.len()]);
            self.blank(area);
            self.text((area.left + 2.0, area.bottom - 2.5), &style, &slope(&polygon.sides[k]));
        }

        // Points that share a pixel are drawn once, which bounds the size of the file.
        let inside = polygon.points.iter().filter(|point| axes.contains(**point));
        let pixel = |(x, y): Place| ((x / 2.0).round() as i32, (y / 2.0).round() as i32);
        let mut taken = BTreeSet::new();
        for place in inside.map(|point| axes.place(*point)).filter(|&at| taken.insert(pixel(at))) {
            self.dot(place, 2.2, "#999999");
        }
        for (k, side) in polygon.sides.iter().enumerate() {
            let colour = COLOURS[k % COLOURS.len()];
            let (mut from, to) = (axes.place(side.start), axes.place(side.end));
            if side.start.1.is_infinite() {
                from.0 = to.0;
            }
            self.line(from, to, colour, 2.5);
        }
        for (position, (k, text)) in legend.iter().enumerate() {
            let y = y + LEGEND + LINE * position as f64;
            self.line((x + 4.0, y - 4.0), (x + 22.0, y - 4.0), COLOURS[k % COLOURS.len()], 2.5);
            self.text_within((x + 30.0, y), (FONT, PANEL_WIDTH - 40.0), r#"fill="black""#, text);
        }
        vertices(polygon).for_each(|vertex| self.dot(axes.place(vertex), 3.2, "black"));
    }

    /// The two axes, labelled at those vertices that leave each other room.
    fn axes(&mut self, axes: &Axes, polygon: &NewtonPolygon) {
        let (left, bottom) = (axes.corner.0 - 8.0, axes.corner.1 + HEIGHT + FOOT);
        self.line((left, axes.corner.1 - 8.0), (left, bottom), "#555555", 1.0);
        self.line((left, bottom), (left + WIDTH + 20.0, bottom), "#555555", 1.0);
        self.text((left + WIDTH + 25.0, bottom + 4.0), r#"font-style="italic""#, "j");
        let (mut across, mut up) = (Vec::new(), Vec::new());
        let has_room = |used: &mut Vec<f64>, at: f64, gap: f64| {
            let free = used.iter().all(|other| (other - at).abs() >= gap);
            used.extend(free.then_some(at));
            free
        };
        let gap = 6.0 + FONT * ems(&axes.right.to_string(), false);
        // The two ends come first, so that they are always labelled.
        for vertex in vertices(polygon).last().into_iter().chain(vertices(polygon)) {
            let (x, y) = axes.place(vertex);
            if has_room(&mut across, x, gap) {
                self.line((x, y), (x, bottom), "#e2e2e2", 1.0);
                self.text((x, bottom + 14.0), r#"text-anchor="middle""#, &vertex.0.to_string());
            }
            if has_room(&mut up, y, 13.0) {
                self.line((left, y), (x, y), "#e2e2e2", 1.0);
                self.text_within(
                    (left - 5.0, y + 4.0),
                    (FONT, LEFT - 8.0),
                    r#"text-anchor="end""#,
                    &signed(vertex.1),
                );
            }
        }
    }
}

/// The place of each side's slope, where there is room for it.
///
/// It is under the polygon, where no point lies. The polygon is convex, so over the width of a
/// label it is lowest at an edge of the label or at a vertex.
fn slope_labels(axes: &Axes, polygon: &NewtonPolygon) -> Vec<(usize, Area)> {
    let corners: Vec<_> = vertices(polygon).map(|vertex| axes.place(vertex)).collect();
    let lowest = |left: f64, right: f64| {
        let crossed = corners.windows(2).filter(|ends| ends[0].0 < right && left < ends[1].0);
        let heights = crossed.flat_map(|ends| {
            let ((x0, y0), (x1, y1)) = (ends[0], ends[1]);
            [left.max(x0), right.min(x1)].map(|x| y0 + (y1 - y0) * (x - x0) / (x1 - x0))
        });
        heights.fold(axes.corner.1, f64::max)
    };
    let mut labels: Vec<(usize, Area)> = Vec::new();
    for (k, side) in polygon.sides.iter().enumerate().filter(|(_, s)| !s.start.1.is_infinite()) {
        let (from, to) = (axes.place(side.start), axes.place(side.end));
        let (middle, width) = ((from.0 + to.0) / 2.0, 4.0 + FONT * ems(&slope(side), false));
        // The steeper the side, the further its label moves from under it to beside it.
        let lean = ((to.1 - from.1) / (to.0 - from.0)).clamp(-0.5, 0.5);
        let left = (middle - width * (0.5 + lean)).max(axes.corner.0 - 6.0);
        let (right, top) = (left + width, lowest(left - 2.0, left + width + 2.0) + 3.0);
        let area = Area { left, top, right, bottom: top + FONT + 2.0 };
        let is_near = (to.0 - from.0).hypot(to.1 - from.1) >= 24.0 && right <= to.0 + width / 2.0;
        let is_near = is_near && top <= from.1.max(to.1) + 8.0;
        if is_near && labels.iter().all(|(_, other)| !area.meets(other)) {
            labels.push((k, area));
        }
    }
    labels
}

/// The ends of the sides that have a finite height.
fn vertices(polygon: &NewtonPolygon) -> impl Iterator<Item = (usize, Valuation)> {
    let first = polygon.sides.first().map(|side| side.start);
    let all = first.into_iter().chain(polygon.sides.iter().map(|side| side.end));
    all.filter(|(_, v)| !v.is_infinite())
}

/// The window onto a polygon: its sides, and some room above them.
struct Axes {
    corner: Place,
    right: usize,
    up: (f64, f64),
}

impl Axes {
    fn around(polygon: &NewtonPolygon, corner: Place) -> Self {
        let heights = || vertices(polygon).filter_map(|(_, v)| real(v));
        let low = heights().reduce(f64::min).unwrap_or(0.0);
        let high = heights().fold(low, f64::max);
        let top = if high > low { high + (high - low) / 4.0 } else { low + 4.0 };
        let right = polygon.sides.last().map_or(1, |side| side.end.0.max(1));
        Self { corner, right, up: (low, top) }
    }

    fn contains(&self, (j, v): (usize, Valuation)) -> bool {
        j <= self.right && real(v).is_some_and(|v| (self.up.0..=self.up.1).contains(&v))
    }

    /// An infinite height is at the top.
    fn place(&self, (j, v): (usize, Valuation)) -> Place {
        let down = real(v).map_or(0.0, |v| (self.up.1 - v) / (self.up.1 - self.up.0));
        (self.corner.0 + WIDTH * j as f64 / self.right as f64, self.corner.1 + HEIGHT * down)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_covers_no_point_and_no_other_slope() {
        let crowded = "(x-2)*(x^2-8)*(x^3-2^7)*(x^7-2)*(x^5-2^30)*(x^30-4)*(x^11-2^9) + 2^200";
        let deep = "(((x^2+2)^2+16*x)^3 + 2^14*x*(x^2+2))^2 + 2^50*x";
        for text in [crowded, deep, "(4*x^3 - 1)*(x^2 - 2)*(x + 1)"] {
            for polygon in crate::analyze(&2u8.into(), &text.parse().unwrap()).unwrap().polygons() {
                let axes = Axes::around(polygon, (0.0, 0.0));
                let labels = slope_labels(&axes, polygon);
                assert!(!labels.is_empty(), "{text}");
                let points = polygon.points.iter().filter(|point| axes.contains(**point));
                let mut taken = Vec::from_iter(points.map(|point| {
                    let (x, y) = axes.place(*point);
                    Area { left: x - 2.0, top: y - 2.0, right: x + 2.0, bottom: y + 2.0 }
                }));
                for (_, area) in labels {
                    assert!(area.bottom < HEIGHT + FOOT, "{text}");
                    assert!(taken.iter().all(|other| !area.meets(other)), "{text}: {area:?}");
                    taken.push(area);
                }
            }
        }
    }
}
