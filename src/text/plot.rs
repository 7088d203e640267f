//! The Newton polygons of an analysis, as an SVG picture.

use std::collections::BTreeSet;

use super::documents::formula::Formula;
use super::documents::notation::{Notation, printable};
use crate::{Analysis, NewtonPolygon, Side, Valuation};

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
        let shown = &self.polygons()[..self.polygons().len().min(MOST_PANELS)];
        let columns = if shown.len() > 4 { 3 } else { 2 };
        let mut svg = Svg::default();
        let formula = fitted(&self.polynomial().into(), 36 * columns);
        let title = format!("F = {formula}");
        svg.text((MARGIN, 30.0), r#"font-size="15" font-weight="bold""#, &title);
        svg.text((MARGIN, 52.0), r#"font-size="14""#, &summary(self));
        let mut y = 66.0;
        for row in shown.chunks(columns) {
            for (column, polygon) in row.iter().enumerate() {
                svg.panel((MARGIN + column as f64 * PANEL_WIDTH, y), polygon);
            }
            let lines = row.iter().map(|polygon| legend(polygon).len()).max().unwrap_or(0);
            y += TOP + HEIGHT + 44.0 + LINE * lines as f64;
        }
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
        for note in left_out.as_deref().into_iter().chain(notes.iter().copied()).chain(repeated) {
            y += LINE;
            svg.text((MARGIN, y), r##"font-size="11" fill="#555555""##, note);
        }
        let (width, height) = (2.0 * MARGIN + columns as f64 * PANEL_WIDTH, y + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\" \
             role=\"img\">\n<title>Newton polygons of {}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}</svg>\n",
            escaped(&title),
            svg.0
        )
    }
}

fn summary(analysis: &Analysis) -> String {
    let p = Notation::Plain.shorten_numbers(&analysis.prime().to_string());
    let factors = analysis.factors();
    if analysis.is_irreducible() {
        let (e, f) = (factors[0].ramification_index(), factors[0].residue_degree());
        return format!("Irreducible over Q_{p}, with e = {e} and f = {f}.");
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
    if lines.len() > MOST_LINES {
        let rest = lines.split_off(MOST_LINES - 1);
        lines.push((rest[0].0, format!("… and {} more", rest.len())));
    }
    lines
}

fn real(v: Valuation) -> Option<f64> {
    v.fraction().map(|(above, below)| above as f64 / below as f64)
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

type Place = (f64, f64);

/// The elements drawn so far.
#[derive(Default)]
struct Svg(String);

impl Svg {
    fn text(&mut self, (x, y): Place, style: &str, text: &str) {
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", escaped(text));
    }

    fn line(&mut self, from: Place, to: Place, colour: &str, width: f64) {
        self.0 += &format!(
            "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            from.0, from.1, to.0, to.1
        );
    }

    fn dot(&mut self, (x, y): Place, radius: f64, colour: &str) {
        self.0 +=
            &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n");
    }

    fn panel(&mut self, (x, y): Place, polygon: &NewtonPolygon) {
        let key = fitted(&(&polygon.key).into(), 34);
        let title = format!("Level {}: φ = {key}", polygon.level + 1);
        self.text((x, y + 20.0), r#"font-weight="bold""#, &title);
        let axes = Axes::around(polygon, (x + LEFT, y + TOP));
        self.axes(&axes, polygon);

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
            if to.0 - from.0 >= 30.0 {
                let middle = ((from.0 + to.0) / 2.0 + 6.0, (from.1 + to.1) / 2.0 - 8.0);
                self.text(middle, &format!("fill=\"{colour}\""), &slope(side));
            }
        }
        for (position, (k, text)) in legend(polygon).into_iter().enumerate() {
            let y = y + TOP + HEIGHT + 44.0 + LINE * position as f64;
            self.line((x + 4.0, y - 4.0), (x + 22.0, y - 4.0), COLOURS[k % COLOURS.len()], 2.5);
            self.text((x + 30.0, y), r#"fill="black""#, &text);
        }
        vertices(polygon).for_each(|vertex| self.dot(axes.place(vertex), 3.2, "black"));
    }

    /// The two axes, labelled at those vertices that leave each other room.
    fn axes(&mut self, axes: &Axes, polygon: &NewtonPolygon) {
        let (left, bottom) = (axes.corner.0 - 8.0, axes.corner.1 + HEIGHT + 8.0);
        self.line((left, axes.corner.1 - 8.0), (left, bottom), "#555555", 1.0);
        self.line((left, bottom), (left + WIDTH + 20.0, bottom), "#555555", 1.0);
        self.text((left + WIDTH + 25.0, bottom + 4.0), r#"font-style="italic""#, "j");
        let (mut across, mut up) = (Vec::new(), Vec::new());
        let has_room = |used: &mut Vec<f64>, at: f64, gap: f64| {
            let free = used.iter().all(|other| (other - at).abs() >= gap);
            used.extend(free.then_some(at));
            free
        };
        let gap = 6.0 + 7.0 * axes.right.to_string().len() as f64;
        for vertex in vertices(polygon) {
            let (x, y) = axes.place(vertex);
            if has_room(&mut across, x, gap) {
                self.line((x, y), (x, bottom), "#e2e2e2", 1.0);
                self.text((x, bottom + 14.0), r#"text-anchor="middle""#, &vertex.0.to_string());
            }
            if has_room(&mut up, y, 13.0) {
                self.line((left, y), (x, y), "#e2e2e2", 1.0);
                self.text((left - 5.0, y + 4.0), r#"text-anchor="end""#, &signed(vertex.1));
            }
        }
    }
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
