//! The released items of `kerbo-encoding`.

use std::fmt::Debug;

use kerbo_encoding::Encoding;

paths! {
    kerbo_encoding { Encoding, decode, detect, fold_name, is_same_name, unify_line_ends }
}

values! {
    kerbo_encoding {
        decode: fn(&[u8]) -> String, detect: fn(&[u8]) -> (String, Encoding),
        fold_name: fn(&str) -> String, is_same_name: fn(&str, &str) -> bool,
        unify_line_ends: fn(String) -> String,
    }
}

variants! {
    Encoding { Utf8, Utf16, CodePage { name: &'static str, guessed: Vec<usize> } }
}

traits! {
    Encoding { Clone, Debug, Default, PartialEq, Send, Sync }
}
