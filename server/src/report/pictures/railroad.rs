//! From the body of a rule to the tracks of its diagram.

use grammar_core::Expression;
use maud::Markup;

use super::track::{GAP, Station, Track};
use crate::report::source::Source;
use crate::report::{limits, text};

/// Pixels beside a line for the ends of the diagram and the bends of its branches and rows.
const MARGIN: usize = 130;

pub fn diagram(source: &Source, body: &Expression) -> Markup {
    Builder { source, symbols_left: limits::DIAGRAM_SYMBOLS, backwards: false }.track(body).picture()
}

struct Builder<'a> {
    source: &'a Source<'a>,
    symbols_left: usize,
    /// On the way back of a loop, which is read from right to left.
    backwards: bool,
}

impl Builder<'_> {
    fn track(&mut self, expression: &Expression) -> Track {
        match expression {
            Expression::Terminal(spelling) => self.station(Station::Terminal, spelling),
            Expression::Rule(name) => {
                let anchor = self.source.rule_named(name).and_then(|rule| self.source.anchor(rule));
                self.station(Station::Rule(anchor), name)
            }
            Expression::Remark(remark) => self.station(Station::Remark, remark),
            Expression::Sequence(parts) => self.sequence(parts),
            Expression::Choice(choices) => {
                Track::branches(self.tracks(choices, limits::ALTERNATIVES, "alternative"), 0)
            }
            Expression::Repeat(body, least, most) => self.repeat(body, *least, *most),
            Expression::Separated(body, separator) => {
                let body = self.track(body);
                self.backwards = !self.backwards;
                let separator = self.track(separator);
                self.backwards = !self.backwards;
                Track::repeated(body, separator)
            }
            _ => self.station(Station::Remark, "…"),
        }
    }

    fn station(&mut self, station: Station, label: &str) -> Track {
        self.symbols_left = self.symbols_left.saturating_sub(1);
        Track::station(station, text::symbol(label))
    }

    /// As many as the bounds allow, and a remark for the rest.
    fn tracks(&mut self, parts: &[Expression], most: usize, noun: &str) -> Vec<Track> {
        let mut tracks: Vec<Track> =
            parts.iter().take(most).map_while(|part| (self.symbols_left > 0).then(|| self.track(part))).collect();
        if tracks.len() < parts.len() {
            let more = text::counted(parts.len() - tracks.len(), &format!("more {noun}"));
            tracks.push(Track::station(Station::Remark, format!("… {more}")));
        }
        tracks
    }

    fn sequence(&mut self, parts: &[Expression]) -> Track {
        // The empty string takes room too.
        self.symbols_left = self.symbols_left.saturating_sub(usize::from(parts.is_empty()));
        let mut tracks = self.tracks(parts, usize::MAX, "part");
        if self.backwards {
            tracks.reverse();
            return Track::line(tracks);
        }
        let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
        for track in tracks {
            if width + track.width > self.source.width - MARGIN && !row.is_empty() {
                rows.push(Track::line(std::mem::take(&mut row)));
                width = 0;
            }
            width += track.width + GAP;
            row.push(track);
        }
        if rows.is_empty() {
            return Track::line(row);
        }
        rows.push(Track::line(row));
        Track::rows(rows)
    }

    fn repeat(&mut self, body: &Expression, least: u32, most: Option<u32>) -> Track {
        let plain = || Track::line(Vec::new());
        let times = |count: String| Track::station(Station::Remark, format!("{count} times"));
        let body = self.track(body);
        let once_or_more = match (least, most) {
            (0 | 1, Some(1)) => body,
            (0 | 1, None) => Track::repeated(body, plain()),
            (_, None) => Track::repeated(body, times(format!("{least} or more"))),
            (_, Some(most)) if most == least => Track::repeated(body, times(least.to_string())),
            (_, Some(most)) => Track::repeated(body, times(format!("{least} to {most}"))),
        };
        if least == 0 { Track::branches(vec![plain(), once_or_more], 1) } else { once_or_more }
    }
}
