//! The rules that programs are made from. They are in `topics/`, with a file for each topic.
//!
//! A line `[name]` begins a rule, and each line after it is one of the rule's forms. In a form,
//! `$name` stands for any form of that rule, from any topic in use. The forms under `[name leaf]`
//! end the nesting, and those under `[name risky]` often fail.

use std::collections::HashMap;

use fastrand::Rng;

macro_rules! topics {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../topics/", $name, ".txt")))),*]
    };
}

/// The names and texts of the topics. Every program uses the first.
const TOPICS: &[(&str, &str)] = topics![
    "core",
    "aliases",
    "collections",
    "counted",
    "delegates",
    "integers",
    "iterators",
    "kinds",
    "locals",
    "names",
    "settings",
    "shapes",
    "strings",
    "structures",
    "zeros"
];

type Topic = HashMap<&'static str, Vec<&'static str>>;

pub struct Grammar {
    topics: Vec<Topic>,
}

impl Grammar {
    /// Takes only a few topics, so that their forms meet often.
    pub fn choose(random: &mut Rng) -> Self {
        let mut others = TOPICS[1..].to_vec();
        random.shuffle(&mut others);
        others.truncate(random.usize(1..=3));
        let chosen = TOPICS[..1].iter().chain(&others);
        Self {
            topics: chosen.map(|(_, text)| parse(text)).collect(),
        }
    }

    /// The forms of a rule in all the topics.
    pub fn all(&self, rule: &str) -> Vec<&'static str> {
        let forms = self.topics.iter().filter_map(|topic| topic.get(rule));
        forms.flatten().copied().collect()
    }

    /// Each topic that has the rule is as likely as another, however many forms it has.
    pub fn pick(&self, rule: &str, random: &mut Rng) -> Option<&'static str> {
        let topics = self.topics.iter();
        let candidates: Vec<_> = topics.filter_map(|topic| topic.get(rule)).collect();
        let forms = random.choice(candidates)?;
        random.choice(forms).copied()
    }
}

fn parse(text: &'static str) -> Topic {
    let mut topic = Topic::new();
    let mut rule = "";
    for line in text.lines() {
        if let Some(heading) = line.strip_prefix('[') {
            rule = heading.trim_end_matches(']');
        } else if !line.is_empty() && !line.starts_with("//") {
            topic.entry(rule).or_default().push(line);
        }
    }
    topic
}

/// Splits what follows a `$` into the name of a rule and the rest.
pub fn split_rule(text: &str) -> (&str, &str) {
    let end = text.find(|letter: char| !letter.is_ascii_lowercase() && letter != '_');
    text.split_at(end.unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_topic_needs_only_the_core() {
        let core = parse(TOPICS[0].1);
        for (name, text) in TOPICS {
            let topic = parse(text);
            for form in topic.values().flatten() {
                for piece in form.split('$').skip(1) {
                    let (rule, _) = split_rule(piece);
                    let is_known = topic.contains_key(rule) || core.contains_key(rule);
                    assert!(is_known || rule == "passes", "{name} lacks [{rule}]");
                }
            }
        }
    }
}
