use std::fmt;

/// An option that an algorithm offers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// What is written before the `=`.
    pub name: String,
    /// What it does, in a sentence.
    pub help: String,
    /// The words that it takes. If there are none, it takes a whole number from 1 up.
    pub values: Vec<String>,
    /// Its value when none is given.
    pub default: String,
    /// The first value with which the algorithm is no longer exact.
    pub inexact: Option<String>,
    also_inexact: Vec<String>,
}

impl Choice {
    /// One of some words. The first is the default.
    pub fn words(name: &str, values: &[&str], help: &str) -> Self {
        let values: Vec<String> = values.iter().map(|&value| value.into()).collect();
        Self {
            name: name.into(),
            help: help.into(),
            default: values.first().cloned().unwrap_or_default(),
            values,
            inexact: None,
            also_inexact: Vec::new(),
        }
    }

    /// A whole number from 1 up.
    pub fn number(name: &str, default: u32, help: &str) -> Self {
        Self { default: default.to_string(), ..Self::words(name, &[], help) }
    }

    /// Declares that a value gives up exactness. Several may.
    pub fn inexact_when(mut self, value: &str) -> Self {
        match self.inexact {
            None => self.inexact = Some(value.into()),
            Some(_) => self.also_inexact.push(value.into()),
        }
        self
    }

    /// Whether the algorithm stays exact with this value.
    pub fn is_exact_with(&self, value: &str) -> bool {
        self.inexact.iter().chain(&self.also_inexact).all(|inexact| inexact != value)
    }
}

/// A value for each option of an algorithm. It prints those that are not defaults, as `:name=value`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    values: Vec<(Choice, String)>,
    /// How many threads a fast run may use.
    pub threads: usize,
}

impl Options {
    pub(super) fn of(choices: &[Choice]) -> Self {
        Self { values: choices.iter().map(|choice| (choice.clone(), choice.default.clone())).collect(), threads: 1 }
    }

    /// Sets an option, or tells what is wrong with the name or the value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let names: Vec<&str> = self.values.iter().map(|(choice, _)| choice.name.as_str()).collect();
        let Some(index) = names.iter().position(|&known| known == name) else {
            let offered = if names.is_empty() { "none".into() } else { names.join(", ") };
            return Err(format!("there is no option `{name}`; it has {offered}"));
        };
        let (choice, stored) = &mut self.values[index];
        if choice.values.is_empty() && !value.parse::<u32>().is_ok_and(|number| number > 0) {
            return Err(format!("`{name}` takes a whole number from 1 to {}, not `{value}`", u32::MAX));
        }
        if !choice.values.is_empty() && !choice.values.iter().any(|known| known == value) {
            return Err(format!("`{name}` takes {}, not `{value}`", choice.values.join(" or ")));
        }
        *stored = value.into();
        Ok(())
    }

    /// An option's value; empty if there is no such option.
    pub fn get(&self, name: &str) -> &str {
        self.values.iter().find(|(choice, _)| choice.name == name).map_or("", |(_, value)| value)
    }

    /// A numeric option's value; 0 if there is no such option.
    pub fn number(&self, name: &str) -> u32 {
        self.get(name).parse().unwrap_or(0)
    }

    /// Whether no value gives up exactness.
    pub fn are_exact(&self) -> bool {
        self.values.iter().all(|(choice, value)| choice.is_exact_with(value))
    }
}

impl fmt::Display for Options {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut changed = self.values.iter().filter(|(choice, value)| choice.default != *value);
        changed.try_for_each(|(choice, value)| write!(out, ":{}={value}", choice.name))
    }
}
