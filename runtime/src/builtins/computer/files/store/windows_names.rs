//! The names that Windows refuses, or takes for something else.
//!
//! It drops dots and spaces from the end of a name, so `...` would be the folder itself. It takes
//! what follows a colon for a stream of another file, and `nul.txt` for a device.

const DEVICES: [&str; 6] = ["AUX", "CON", "CONIN$", "CONOUT$", "NUL", "PRN"];
const NUMBERED_DEVICES: [&str; 2] = ["COM", "LPT"];

/// Why Windows cannot have a file of this name.
pub fn fault_of(name: &str) -> Option<&'static str> {
    if name.contains(|letter| letter < ' ' || r#"<>:"/\|?*"#.contains(letter)) {
        Some(r#"on Windows, a name cannot hold any of <>:"\|?* or a control character"#)
    } else if name.ends_with(['.', ' ']) {
        Some("on Windows, a name cannot end with a dot or a space")
    } else if is_device(name) {
        Some("Windows keeps that name for a device")
    } else {
        None
    }
}

fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let stem = stem.trim_end_matches(' ').to_ascii_uppercase();
    let unnumbered = stem.strip_suffix(|digit| matches!(digit, '1'..='9' | '¹' | '²' | '³'));
    DEVICES.contains(&&*stem) || unnumbered.is_some_and(|it| NUMBERED_DEVICES.contains(&it))
}

#[cfg(test)]
mod tests {
    use super::fault_of;

    #[test]
    fn only_names_that_windows_would_misread_have_a_fault() {
        let misread = "...| |a.|a. |C:|a:b|what?|*|a\\b|a\n|nul|Aux.txt|con .tar.gz|COM1|lpt².log";
        for name in misread.split('|') {
            assert!(fault_of(name).is_some(), "{name}");
        }
        for name in ".git|a b.ks|null|com|com10|my.con|взлёт.ks|a..b".split('|') {
            assert_eq!(fault_of(name), None, "{name}");
        }
    }
}
