//! A page joined from text prepared once and text written for this request.
//!
//! Compressing a lesson takes far longer than serving it. So each prepared piece is compressed once, into
//! deflate blocks that refer to nothing outside it, and the rest goes between them as stored blocks.

use crate::web::encoding;
use axum::{
    http::{HeaderMap, header},
    response::{IntoResponse, Response},
};
use flate2::{Compression, Crc, write::DeflateEncoder};
use std::io::Write;

pub struct Prepared {
    text: String,
    deflated: Option<Deflated>,
}

impl Prepared {
    pub fn new(text: &str) -> std::io::Result<Self> {
        Ok(Self { text: text.to_owned(), deflated: Some(Deflated::new(text)?) })
    }

    /// For a page that is sent only once.
    pub fn uncompressed(text: &str) -> Self {
        Self { text: text.to_owned(), deflated: None }
    }
}

pub struct Deflated {
    blocks: Vec<u8>,
    crc: Crc,
}

impl Deflated {
    pub fn new(text: &str) -> std::io::Result<Self> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::best());
        encoder.write_all(text.as_bytes())?;
        // A flush ends on a byte boundary and, unlike finishing, leaves the stream open.
        encoder.flush()?;
        let mut crc = Crc::new();
        crc.update(text.as_bytes());
        Ok(Self { blocks: encoder.get_ref().clone(), crc })
    }
}

pub struct Spliced {
    body: Vec<u8>,
    /// `Some` when the body is gzip.
    crc: Option<Crc>,
}

impl Spliced {
    pub fn new(request: &HeaderMap) -> Self {
        let mut body = Vec::with_capacity(64 * 1024);
        let gzip = encoding::acceptable(request).any(|encoding| encoding.name == "gzip");
        if gzip {
            body.extend([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
        }
        Self { body, crc: gzip.then(Crc::new) }
    }

    pub fn push_prepared(&mut self, piece: &Prepared) {
        if !piece.deflated.as_ref().is_some_and(|deflated| self.push_deflated(deflated)) {
            self.push(&piece.text);
        }
    }

    /// Does nothing, and says so, unless the page is gzip.
    #[must_use]
    pub fn push_deflated(&mut self, piece: &Deflated) -> bool {
        let Some(crc) = &mut self.crc else { return false };
        crc.combine(&piece.crc);
        self.body.extend_from_slice(&piece.blocks);
        true
    }

    pub fn push(&mut self, text: &str) {
        let Some(crc) = &mut self.crc else { return self.body.extend_from_slice(text.as_bytes()) };
        crc.update(text.as_bytes());
        for block in text.as_bytes().chunks(usize::from(u16::MAX)) {
            let length = block.len() as u16;
            self.body.push(0);
            self.body.extend(length.to_le_bytes());
            self.body.extend((!length).to_le_bytes());
            self.body.extend_from_slice(block);
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        if let Some(crc) = self.crc {
            // An empty last block, then gzip's trailer.
            self.body.extend([1, 0, 0, 0xff, 0xff]);
            self.body.extend(crc.sum().to_le_bytes());
            self.body.extend(crc.amount().to_le_bytes());
        }
        self.body
    }
}

impl IntoResponse for Spliced {
    fn into_response(self) -> Response {
        let encoding = self.crc.is_some().then_some([(header::CONTENT_ENCODING, "gzip")]);
        let headers = [(header::CONTENT_TYPE, "text/html; charset=utf-8"), (header::VARY, "accept-encoding")];
        (headers, encoding, self.finish()).into_response()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    fn page(accept_encoding: &'static str) -> Vec<u8> {
        let request = HeaderMap::from_iter([(header::ACCEPT_ENCODING, accept_encoding.parse().unwrap())]);
        let mut page = Spliced::new(&request);
        for (prepared, fresh) in
            [("урок ".repeat(20_000), "я".repeat(40_000)), (String::new(), String::new())]
        {
            page.push("<p>");
            page.push_prepared(&Prepared::new(&prepared).unwrap());
            page.push(&fresh);
            page.push_prepared(&Prepared::uncompressed("<hr>"));
            page.push_prepared(&Prepared::new(&prepared).unwrap());
        }
        page.finish()
    }

    #[test]
    fn the_gzip_page_unpacks_to_the_plain_one() {
        let (plain, packed) = (page("gzip;q=0, br"), page("br, gzip"));
        let mut unpacked = Vec::new();
        flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut unpacked).unwrap();
        assert!(unpacked == plain);
        assert!(packed.len() < plain.len() / 4);
    }
}
