//! Colours. Their components are single precision, as in the game.

use std::cell::Cell;

use super::serial::Record;
use crate::builtins::prelude::*;
use crate::vm::ops::printing::with_digits;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// An opaque colour. The components run from 0 to 1.
    "rgb"(red: f64, green: f64, blue: f64) -> Colour => Colour::rgba([red, green, blue, 1.0]);
    /// A colour with an opacity.
    "rgba"(red: f64, green: f64, blue: f64, alpha: f64) -> Colour => Colour::rgba([red, green, blue, alpha]);
    /// An opaque colour by hue, saturation and value, each from 0 to 1.
    "hsv"(hue: f64, saturation: f64, value: f64) -> Colour => Colour::hsva([hue, saturation, value, 1.0]);
    /// A colour by hue, saturation and value, with an opacity.
    "hsva"(hue: f64, saturation: f64, value: f64, alpha: f64) -> Colour =>
        Colour::hsva([hue, saturation, value, alpha]);
}}

variables! { pub VARIABLES: Pure, |machine, name| {
    /// RGB(1, 1, 1).
    "white" -> Colour => Colour::rgba([1.0, 1.0, 1.0, 1.0]);
    /// RGB(0, 0, 0).
    "black" -> Colour => Colour::rgba([0.0, 0.0, 0.0, 1.0]);
    /// RGB(1, 0, 0).
    "red" -> Colour => Colour::rgba([1.0, 0.0, 0.0, 1.0]);
    /// RGB(0, 1, 0).
    "green" -> Colour => Colour::rgba([0.0, 1.0, 0.0, 1.0]);
    /// RGB(0, 0, 1).
    "blue" -> Colour => Colour::rgba([0.0, 0.0, 1.0, 1.0]);
    /// RGB(1, 1, 0).
    "yellow" -> Colour => Colour::rgba([1.0, 1.0, 0.0, 1.0]);
    /// RGB(1, 0, 1).
    "magenta" | "purple" -> Colour => Colour::rgba([1.0, 0.0, 1.0, 1.0]);
    /// RGB(0, 1, 1).
    "cyan" -> Colour => Colour::rgba([0.0, 1.0, 1.0, 1.0]);
    /// RGB(0.5, 0.5, 0.5).
    "grey" | "gray" -> Colour => Colour::rgba([0.5, 0.5, 0.5, 1.0]);
}}

class! {
    /// A colour by red, green, blue and opacity.
    pub RGBA = "RGBA": STRUCTURE, |machine, this: Gc<Colour>| {
        /// The red component.
        "red" | "r" -> f64 => this.components()[0], set(red: f64) => this.set_rgb(0, red);
        /// The green component.
        "green" | "g" -> f64 => this.components()[1], set(green: f64) => this.set_rgb(1, green);
        /// The blue component.
        "blue" | "b" -> f64 => this.components()[2], set(blue: f64) => this.set_rgb(2, blue);
        /// The opacity.
        "alpha" | "a" -> f64 => this.components()[3], set(alpha: f64) => this.alpha.set(alpha.clamp(0.0, 1.0) as f32);
        /// As `#ff8000`, without the opacity.
        "html" | "hex" -> String => this.html();
    }
}

class! {
    /// A colour that also has a hue, a saturation and a value.
    pub HSVA = "HSVA": RGBA, |machine, this: Gc<Colour>| {
        /// The hue: 0 and 1 are red.
        "hue" | "h" -> f64 => this.hsv.get()[0].into(), set(hue: f64) => this.set_hsv(0, hue);
        /// The saturation: 0 is grey.
        "saturation" | "s" -> f64 => this.hsv.get()[1].into(), set(saturation: f64) => this.set_hsv(1, saturation);
        /// The value: 0 is black.
        "value" | "v" -> f64 => this.hsv.get()[2].into(), set(value: f64) => this.set_hsv(2, value);
    }
}

/// kOS lets a component go far past 1.
const BRIGHTEST: f64 = 255.0;

#[derive(Clone, Trace)]
pub struct Colour {
    rgb: Cell<[f32; 3]>,
    hsv: Cell<[f32; 3]>,
    alpha: Cell<f32>,
    is_hsva: bool,
}

impl Colour {
    pub const RGBA_SAVED_AS: &str = "kOS.Suffixed.RgbaColor";
    pub const HSVA_SAVED_AS: &str = "kOS.Suffixed.HsvaColor";

    pub fn rgba(components: [f64; 4]) -> Self {
        let [rgb @ .., alpha] = components.map(|component| component.clamp(0.0, BRIGHTEST) as f32);
        Self {
            rgb: Cell::new(rgb),
            hsv: Cell::new(to_hsv(rgb)),
            alpha: Cell::new(alpha),
            is_hsva: false,
        }
    }

    pub fn hsva(components: [f64; 4]) -> Self {
        let [hsv @ .., alpha] = components.map(|component| component as f32);
        Self {
            rgb: Cell::new(to_rgb(hsv)),
            hsv: Cell::new(hsv),
            alpha: Cell::new(alpha),
            is_hsva: true,
        }
    }

    /// Red, green, blue and opacity.
    pub fn components(&self) -> [f64; 4] {
        self.with_alpha(self.rgb.get())
    }

    pub fn html(&self) -> String {
        let [red, green, blue] = self.rgb.get().map(|component| (component * 255.0) as u8);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    fn with_alpha(&self, [first, second, third]: [f32; 3]) -> [f64; 4] {
        [first, second, third, self.alpha.get()].map(f64::from)
    }

    /// The components that its class is named for.
    fn own_components(&self) -> [f64; 4] {
        self.with_alpha(if self.is_hsva {
            self.hsv.get()
        } else {
            self.rgb.get()
        })
    }

    fn set_rgb(&self, position: usize, component: f64) {
        self.rgb.as_array_of_cells()[position].set(component.clamp(0.0, BRIGHTEST) as f32);
        self.hsv.set(to_hsv(self.rgb.get()));
    }

    fn set_hsv(&self, position: usize, component: f64) {
        self.hsv.as_array_of_cells()[position].set(component.clamp(0.0, 1.0) as f32);
        self.rgb.set(to_rgb(self.hsv.get()));
    }
}

fn to_rgb([hue, saturation, value]: [f32; 3]) -> [f32; 3] {
    [5.0, 3.0, 1.0].map(|offset: f32| {
        let sector = (offset + hue * 6.0).rem_euclid(6.0);
        value - value * saturation * sector.min(4.0 - sector).clamp(0.0, 1.0)
    })
}

fn to_hsv([red, green, blue]: [f32; 3]) -> [f32; 3] {
    let value = red.max(green).max(blue);
    let spread = value - red.min(green).min(blue);
    let sector = match value {
        _ if spread == 0.0 => return [0.0, 0.0, value],
        _ if value == red => (green - blue) / spread,
        _ if value == green => 2.0 + (blue - red) / spread,
        _ => 4.0 + (red - green) / spread,
    };
    [sector.rem_euclid(6.0) / 6.0, spread / value, value]
}

impl Structure for Colour {
    fn class() -> &'static Class {
        &RGBA
    }

    fn own_class(&self) -> &'static Class {
        if self.is_hsva { &HSVA } else { &RGBA }
    }

    fn describe(&self, _: &mut Machine, this: Value) -> Result<String> {
        let components = self
            .own_components()
            .map(|component| with_digits(component, 7));
        Ok(format!("{}({})", this.class().name, components.join(", ")))
    }

    fn record(&self) -> Option<Record> {
        let (saved_as, names) = if self.is_hsva {
            (Self::HSVA_SAVED_AS, ["H", "S", "V", "A"])
        } else {
            (Self::RGBA_SAVED_AS, ["R", "G", "B", "A"])
        };
        // Through the shortest decimal form, so that 0.1 is saved as 0.1.
        let components = self
            .own_components()
            .map(|exact| (exact as f32).to_string().parse().unwrap_or(exact));
        Some(Record::of_numbers(
            saved_as,
            names.into_iter().zip(components),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hues_go_round_the_wheel_and_back() {
        for (hsv, rgb) in [
            ([0.0, 1.0, 1.0], [1.0, 0.0, 0.0]),
            ([0.5, 0.5, 1.0], [0.5, 1.0, 1.0]),
        ] {
            assert_eq!((to_rgb(hsv), to_hsv(rgb)), (rgb, hsv));
        }
        assert_eq!(Colour::hsva([0.75, 1.0, 1.0, 1.0]).html(), "#7f00ff");
    }
}
