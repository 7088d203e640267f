//! Any bytes give rows or an error, the same however the stream is cut into reads.

use std::io::BufReader;

use orthopadic::text::input::Rows;

pub fn check(bytes: &[u8]) {
    let [whole, pieces] = [4096, 3]
        .map(|capacity| Rows::new(BufReader::with_capacity(capacity, bytes)).map(Vec::from_iter));
    assert_eq!(format!("{whole:?}"), format!("{pieces:?}"));
    for row in whole.unwrap_or_default() {
        let _ = row.parse(Some(&3u8.into()));
    }
}
