//! Text encodings: found when a file is read, and kept when it is written.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    kind: &'static encoding_rs::Encoding,
    has_mark: bool,
    /// Writing the text back would give the same bytes.
    is_faithful: bool,
}

impl Encoding {
    /// `None` for a binary file.
    pub fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
        let marked = encoding_rs::Encoding::for_bom(&bytes);
        let (kind, skipped) = marked.unwrap_or_else(|| (guess(&bytes), 0));
        let mut encoding = Encoding { kind, has_mark: marked.is_some(), is_faithful: true };
        let text = kind.decode_without_bom_handling(&bytes[skipped..]).0.into_owned();
        encoding.is_faithful = kind == UTF_8 && text.as_bytes() == &bytes[skipped..]
            || encoding.encode(&text).is_ok_and(|again| again == bytes);
        let controls = text.bytes().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
        (!text.contains('\0') && controls <= 2 + text.len() / 100).then_some((text, encoding))
    }

    pub fn is_unicode(self) -> bool {
        self.kind.output_encoding() == UTF_8
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        if !self.is_faithful {
            return Err(format!("it has bytes that are not valid {}, and they would be lost", self.kind.name()));
        }
        let text = if self.has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        if self.kind == UTF_16LE || self.kind == UTF_16BE {
            return Ok(text
                .encode_utf16()
                .flat_map(if self.kind == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes })
                .collect());
        }
        match self.kind.encode(&text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => Err(format!(
                "its encoding, {}, lacks a character of the result; save it as UTF-8 first",
                self.kind.name()
            )),
        }
    }
}

fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // Grammars are mostly ASCII, so in UTF-16 every other byte is zero.
    let mostly_zero = |first: usize| {
        bytes.iter().take(4096).skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len().min(4096)
    };
    if mostly_zero(1) || mostly_zero(0) {
        return if mostly_zero(1) { UTF_16LE } else { UTF_16BE };
    }
    if std::str::from_utf8(bytes).is_ok() || is_damaged_utf8(bytes) {
        return UTF_8;
    }
    // Curly quotes and no-break spaces alone are too little for the detector, and mean the same in all Windows pages.
    if bytes.iter().all(|byte| matches!(byte, ..0x80 | 0x85 | 0x91..=0x97 | 0xa0)) {
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&bytes[..bytes.len().min(1 << 20)], true);
    let likeliest = detector.guess(None, false);
    // The detector knows prose. Arrows after the heads of rules are better evidence.
    let with_arrows = [likeliest, GBK, EUC_KR, SHIFT_JIS, BIG5].into_iter().find(|kind| has_arrow_rule(kind, bytes));
    with_arrows.unwrap_or(likeliest)
}

/// Legacy text is rarely valid UTF-8 by chance, so a few stray bytes among more good characters are damage.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let wide = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    wide > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

fn has_arrow_rule(kind: &'static encoding_rs::Encoding, bytes: &[u8]) -> bool {
    let is_head = |head: &str| head.split_whitespace().count() == 1 && head.contains(char::is_alphanumeric);
    let text = kind.decode_without_bom_handling_and_without_replacement(bytes);
    text.filter(|text| !text.contains("::=") && !text.contains("->")).is_some_and(|text| {
        text.split(['\n', '\r']).find_map(|line| line.split_once('→')).is_some_and(|(head, _)| is_head(head))
    })
}
