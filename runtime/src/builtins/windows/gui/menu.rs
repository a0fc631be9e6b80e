//! Pop-up menus.

use std::cell::Cell;

use super::button::BUTTON;
use super::label::Signal;
use super::widget::Widget;
use crate::builtins::prelude::*;
use crate::builtins::structures::collections::read_only::readable_list;
use crate::builtins::windows::callback::Cause;
use crate::builtins::windows::kept_text::KeptText;
use crate::vm::ops::get_suffix_named;

const DEFAULT_OPTION_SUFFIX: &str = "ToString";

#[derive(Trace)]
pub struct Menu {
    options: Cell<Option<List>>,
    /// -1, or past the end, when nothing is chosen.
    index: Cell<i32>,
    /// The suffix that gives an option's text.
    option_suffix: KeptText,
    most_visible: Cell<i32>,
    change: Signal,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            options: Cell::default(),
            index: Cell::default(),
            option_suffix: KeptText::default(),
            most_visible: 15.into(),
            change: Signal::default(),
        }
    }
}

impl Menu {
    fn options(&self, machine: &mut Machine) -> List {
        let options = self.options.get().unwrap_or_else(|| machine.heap.list([]));
        self.options.set(Some(options));
        options
    }

    /// A list that scripts cannot change is copied, since the menu may change it.
    fn set_options(&self, machine: &mut Machine, options: Value) -> Result<()> {
        let Some(items) = readable_list(options) else {
            fail!(
                "OPTIONS must be a List, not {}",
                options.class().with_article()
            );
        };
        let copy = || machine.heap.list(items.iter());
        self.options
            .set(Some(options.as_list().unwrap_or_else(copy)));
        Ok(())
    }

    fn chosen(&self) -> Option<Value> {
        self.options
            .get()?
            .get(usize::try_from(self.index.get()).ok()?)
    }

    fn value(&self, machine: &mut Machine) -> Value {
        self.chosen().unwrap_or_else(|| "".into_value(machine))
    }

    fn text_of(&self, machine: &mut Machine, option: Value) -> Result<Text> {
        let suffix = self
            .option_suffix
            .get_or(machine, DEFAULT_OPTION_SUFFIX)
            .to_string()
            .to_lowercase();
        let has_suffix = option.class().suffix(&suffix).is_some();
        let shown = if has_suffix {
            get_suffix_named(machine, option, &suffix)?
        } else {
            option
        };
        machine.text_of(shown)
    }

    /// The index of the first option whose text `matches`.
    pub fn find(
        &self,
        machine: &mut Machine,
        matches: impl Fn(Text) -> bool,
    ) -> Result<Option<i32>> {
        for (index, option) in (0..).zip(self.options(machine).to_vec()) {
            if matches(self.text_of(machine, option)?) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }
}

impl Gc<Widget> {
    pub(super) fn choose(self, machine: &mut Machine, cause: Cause, index: i32) -> Result<()> {
        let menu = &self.menu;
        if cause == Cause::Player {
            menu.change.is_raised.set(true);
        }
        if menu.index.replace(index) != index && menu.change.callback.is_set() {
            let value = menu.value(machine);
            menu.change.raise(machine, cause, value);
        }
        self.show_choice(machine)
    }

    fn choose_value(self, machine: &mut Machine, value: Value) -> Result<()> {
        let menu = &self.menu;
        let text = menu.text_of(machine, value)?;
        let index = match (0..)
            .zip(menu.options(machine).to_vec())
            .find(|&(_, option)| option == value)
        {
            Some((index, _)) => Some(index),
            None => menu.find(machine, |option| option.units() == text.units())?,
        };
        self.choose(machine, Cause::Script, index.unwrap_or(-1))
    }

    fn edit_options(
        self,
        machine: &mut Machine,
        edit: impl FnOnce(&mut Machine, List),
    ) -> Result<()> {
        let options = self.menu.options(machine);
        edit(machine, options);
        self.menu.change.is_raised.set(true);
        self.show_choice(machine)
    }

    fn show_choice(self, machine: &mut Machine) -> Result<()> {
        let text = self
            .menu
            .chosen()
            .map(|option| self.menu.text_of(machine, option))
            .transpose()?;
        self.caption.text.set(text);
        Ok(())
    }
}

class! {
    /// A button that opens a list of options.
    pub POPUP_MENU = "PopupMenu": BUTTON, |machine, this: Gc<Widget>| {
        /// The options, which may be of any type.
        "options" -> List => this.menu.options(machine),
            set(options: Value) => this.menu.set_options(machine, options)?;
        /// Adds an option at the end.
        "addoption"(option: Value) =>
            this.edit_options(machine, |machine, options| options.push(&mut machine.heap, option))?;
        /// Removes all options.
        "clear"() => this.edit_options(machine, |_, options| options.truncate(0))?;
        /// The chosen option, or "".
        "value" -> Value => this.menu.value(machine), set(value: Value) => this.choose_value(machine, value)?;
        /// The position of the chosen option, or -1.
        "index" -> i32 => this.menu.index.get(), set(index: i32) => this.choose(machine, Cause::Script, index)?;
        /// Whether the choice or the options have changed since this was last read.
        "changed" -> bool => this.menu.change.is_raised.take(),
            set(is_changed: bool) => this.menu.change.is_raised.set(is_changed);
        /// Called with the option when another is chosen.
        "onchange" -> Delegate => this.menu.change.callback.get(machine),
            set(callback: Delegate) => this.menu.change.callback.set(callback);
        /// The suffix that gives an option's text.
        "optionsuffix" -> Text => this.menu.option_suffix.get_or(machine, DEFAULT_OPTION_SUFFIX),
            set(suffix: Text) => this.menu.option_suffix.set(suffix);
        /// How many options show without scrolling.
        kept "maxvisible" -> i32 => this.menu.most_visible.get(), set(count: i32) => this.menu.most_visible.set(count);
    }
}
