//! Any bytes give rows or an error, the same however the stream is cut into reads.
#![no_main]

use std::io::BufReader;

use orthopadic::text::input::Rows;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    orthopadic_fuzz::bounded(|| {
        let [whole, pieces] = [4096, 3].map(|capacity| {
            Rows::new(BufReader::with_capacity(capacity, bytes)).map(Vec::from_iter)
        });
        assert_eq!(format!("{whole:?}"), format!("{pieces:?}"));
        for row in whole.unwrap_or_default() {
            let _ = row.parse(None);
        }
    });
});
