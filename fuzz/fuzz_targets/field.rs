//! Any text gives a field or an error, and a field can be used and saved again.
#![no_main]

use orthopadic::Field;

libfuzzer_sys::fuzz_target!(|text: &str| {
    orthopadic_fuzz::bounded(|| {
        let Ok(field) = Field::from_json(text) else { return };
        if let Ok(uniformizer) = field.uniformizer() {
            let wanted = Some((1, field.ramification_index() as u64));
            assert_eq!(uniformizer.valuation().unwrap().fraction(), wanted);
        }
        let _ = field.parse("1/(x + 1)").and_then(|a| a.coordinates());
        if orthopadic_fuzz::is_small(field.polynomial()) {
            assert_eq!(field.to_json().and_then(|text| Field::from_json(&text)), Ok(field));
        }
    });
});
