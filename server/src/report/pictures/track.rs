//! The geometry of railroad diagrams. All rails of one are a single path, which keeps thousands of them light.

use std::fmt::Write;

use maud::{Markup, PreEscaped, html};

use super::{canvas, text_width};

/// Of every bend.
const RADIUS: usize = 10;
/// Between stations in a line.
pub const GAP: usize = 14;
/// Between tracks above one another.
const CLEARANCE: usize = 8;
const HALF_STATION: usize = 12;

// Bends, named by the heading before and after them.
const EAST_SOUTH: &str = "a10 10 0 0 1 10 10";
const EAST_NORTH: &str = "a10 10 0 0 0 10-10";
const SOUTH_EAST: &str = "a10 10 0 0 0 10 10";
const SOUTH_WEST: &str = "a10 10 0 0 1-10 10";
const NORTH_EAST: &str = "a10 10 0 0 1 10-10";
const WEST_NORTH: &str = "a10 10 0 0 1-10-10";
const WEST_SOUTH: &str = "a10 10 0 0 0-10 10";

pub enum Station {
    Terminal,
    /// With the id to link to.
    Rule(Option<String>),
    Remark,
}

/// A piece of a diagram, entered on the left and left on the right at the same height.
pub struct Track {
    pub width: usize,
    above: usize,
    below: usize,
    shape: Shape,
}

enum Shape {
    Station(Station, String),
    Line(Vec<Track>),
    /// Tracks with their depths below the first, and the depth of the entry.
    Branches(Vec<(usize, Track)>, usize),
    /// A body and the way back, with their depths.
    Loop(Vec<(usize, Track)>),
    /// The rows of a line that is too long, with their depths.
    Rows(Vec<(usize, Track)>),
}

impl Track {
    pub fn station(station: Station, label: String) -> Track {
        let width = text_width(&label) + 20;
        Track { width, above: HALF_STATION, below: HALF_STATION, shape: Shape::Station(station, label) }
    }

    pub fn line(parts: Vec<Track>) -> Track {
        Track {
            width: parts.iter().map(|part| part.width + GAP).sum::<usize>().saturating_sub(GAP),
            above: parts.iter().map(|part| part.above).max().unwrap_or(0),
            below: parts.iter().map(|part| part.below).max().unwrap_or(0),
            shape: Shape::Line(parts),
        }
    }

    /// The branch at index `straight` is level with the entry.
    pub fn branches(branches: Vec<Track>, straight: usize) -> Track {
        let stack = Stack::new(branches, CLEARANCE);
        let entry = stack.tracks.get(straight).map_or(0, |&(depth, _)| depth);
        let (above, below) = (stack.above + entry, stack.below - entry);
        Track { width: stack.width + 4 * RADIUS, above, below, shape: Shape::Branches(stack.tracks, entry) }
    }

    pub fn repeated(body: Track, back: Track) -> Track {
        let stack = Stack::new(vec![body, back], CLEARANCE);
        let (above, below) = (stack.above, stack.below + 4);
        Track { width: stack.width + 4 * RADIUS, above, below, shape: Shape::Loop(stack.tracks) }
    }

    pub fn rows(rows: Vec<Track>) -> Track {
        let stack = Stack::new(rows, 4 * RADIUS);
        let (above, below) = (stack.above, stack.below);
        Track { width: stack.width + 5 * RADIUS, above, below, shape: Shape::Rows(stack.tracks) }
    }

    /// The whole diagram, between its two buffers.
    pub fn picture(&self) -> Markup {
        let (y, end) = (self.above.max(HALF_STATION) + 2, self.width + 46);
        let mut drawing =
            Drawing { rails: format!("M2 {0}v16m4 0v-16M{end} {0}v16m-4 0v-16", y - 8), ..Drawing::default() };
        drawing.centred(self, 6, end - 4, y);
        let content = html! { path d=(drawing.rails) {} (PreEscaped(drawing.stations)) };
        canvas("railroad", end + 2, y + self.below.max(HALF_STATION) + 2, content)
    }
}

/// Tracks above one another, measured from the first.
struct Stack {
    tracks: Vec<(usize, Track)>,
    width: usize,
    above: usize,
    below: usize,
}

impl Stack {
    fn new(tracks: Vec<Track>, clearance: usize) -> Stack {
        let above = tracks.first().map_or(0, |first| first.above);
        let mut stack = Stack { tracks: Vec::new(), width: 0, above, below: 0 };
        for track in tracks {
            let clear = stack.below + clearance + track.above;
            let depth = stack.tracks.last().map_or(0, |(previous, _)| clear.max(previous + 2 * RADIUS));
            (stack.width, stack.below) = (stack.width.max(track.width), depth + track.below);
            stack.tracks.push((depth, track));
        }
        stack
    }
}

#[derive(Default)]
struct Drawing {
    rails: String,
    stations: String,
}

impl Drawing {
    fn rail(&mut self, path: std::fmt::Arguments) {
        let _ = self.rails.write_fmt(path);
    }

    fn centred(&mut self, track: &Track, left: usize, right: usize, y: usize) {
        self.between(track, left, (left + right - track.width) / 2, right, y);
    }

    /// A track at `x`, with plain rail on to `left` and `right`.
    fn between(&mut self, track: &Track, left: usize, x: usize, right: usize, y: usize) {
        for (from, to) in [(left, x), (x + track.width, right)] {
            if from < to {
                self.rail(format_args!("M{from} {y}H{to}"));
            }
        }
        self.track(track, x, y);
    }

    fn track(&mut self, track: &Track, x: usize, y: usize) {
        let end = x + track.width;
        match &track.shape {
            Shape::Station(station, label) => self.station(station, label, x, y, track.width),
            Shape::Line(parts) => {
                let mut left = x;
                for part in parts {
                    let right = end.min(left + part.width + GAP);
                    self.between(part, left, left, right, y);
                    left = right;
                }
            }
            Shape::Branches(branches, entry) => {
                for (depth, branch) in branches {
                    self.branch(branch, x, end, y, y + depth - entry);
                }
            }
            Shape::Loop(ways) => {
                let (left, right, back) = (x + RADIUS, end - RADIUS, y + ways[1].0);
                self.centred(&ways[0].1, x, end, y);
                self.centred(&ways[1].1, left, right, back);
                self.rail(format_args!("M{right} {y}{EAST_SOUTH}V{}{SOUTH_WEST}m-1-4l-5 4l5 4", back - RADIUS));
                self.rail(format_args!("M{left} {back}{WEST_NORTH}V{}{NORTH_EAST}", y + RADIUS));
            }
            Shape::Rows(rows) => self.rows(rows, x, end, y),
        }
    }

    fn branch(&mut self, branch: &Track, x: usize, end: usize, y: usize, level: usize) {
        let (left, right) = (x + 2 * RADIUS, end - 2 * RADIUS);
        if level == y {
            return self.between(branch, x, left, end, y);
        } else if level > y {
            self.rail(format_args!("M{x} {y}{EAST_SOUTH}V{}{SOUTH_EAST}", level - RADIUS));
            self.rail(format_args!("M{right} {level}{EAST_NORTH}V{}{NORTH_EAST}", y + RADIUS));
        } else {
            self.rail(format_args!("M{x} {y}{EAST_NORTH}V{}{NORTH_EAST}", level + RADIUS));
            self.rail(format_args!("M{right} {level}{EAST_SOUTH}V{}{SOUTH_EAST}", y - RADIUS));
        }
        self.between(branch, left, left, right, level);
    }

    fn rows(&mut self, rows: &[(usize, Track)], x: usize, end: usize, y: usize) {
        let left = x + 2 * RADIUS;
        for (index, (depth, row)) in rows.iter().enumerate() {
            let (level, start) = (y + depth, if index == 0 { x } else { left });
            if let Some((next, _)) = rows.get(index + 1) {
                let (right, turn) = (left + row.width, level + row.below + RADIUS);
                self.between(row, start, left, right, level);
                self.rail(format_args!("M{right} {level}{EAST_SOUTH}V{turn}{SOUTH_WEST}H{left}{WEST_SOUTH}"));
                self.rail(format_args!("V{}{SOUTH_EAST}", y + next - RADIUS));
            } else {
                let right = end - 2 * RADIUS;
                self.between(row, start, left, right, level);
                self.rail(format_args!("M{right} {level}{EAST_NORTH}V{}{NORTH_EAST}", y + RADIUS));
            }
        }
    }

    fn station(&mut self, station: &Station, label: &str, x: usize, y: usize, width: usize) {
        let rounding = if matches!(station, Station::Terminal) { HALF_STATION } else { 3 };
        let shape = html! {
            rect x=(x) y=(y - HALF_STATION) width=(width) height=(2 * HALF_STATION) rx=(rounding) {}
            text x=(x + width / 2) y=(y + 4) { (label) }
        };
        let station = html! {
            @match station {
                Station::Terminal => g.terminal { (shape) },
                Station::Rule(Some(anchor)) => a href={ "#" (anchor) } { (shape) },
                Station::Rule(None) => g { (shape) },
                Station::Remark => g.remark { (shape) },
            }
        };
        self.stations += &station.0;
    }
}
