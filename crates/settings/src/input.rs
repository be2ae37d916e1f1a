//! The keys and clicks that a test gives a program.

use std::fmt;
use std::str::FromStr;

use crate::frames::parse_number;

/// Browsers' names for keys and then X's, with X's number for each. A printable character is its own number.
const KEYS: [(&[&str], u32); 20] = [
    (&["Enter", "Return"], 0xff0d),
    (&["Escape", "Esc"], 0xff1b),
    (&["Space"], 0x20),
    (&["Tab"], 0xff09),
    (&["Backspace"], 0xff08),
    (&["Delete"], 0xffff),
    (&["Insert"], 0xff63),
    (&["Home"], 0xff50),
    (&["End"], 0xff57),
    (&["PageUp", "Page_Up"], 0xff55),
    (&["PageDown", "Page_Down"], 0xff56),
    (&["ArrowLeft", "Left"], 0xff51),
    (&["ArrowUp", "Up"], 0xff52),
    (&["ArrowRight", "Right"], 0xff53),
    (&["ArrowDown", "Down"], 0xff54),
    (&["Pause"], 0xff13),
    (&["Shift"], SHIFT),
    (&["Control", "Ctrl"], 0xffe3),
    (&["Alt"], 0xffe9),
    (&["Meta", "Super"], 0xffeb),
];
/// X's number for the left shift key.
pub const SHIFT: u32 = 0xffe1;
const F1: u32 = 0xffbe;
/// In the order of X's numbers, from 1.
const BUTTONS: [&str; 3] = ["left", "middle", "right"];

/// What is pressed.
#[derive(Clone, Debug, PartialEq)]
pub enum Press {
    /// Keys that go down in this order, by X's numbers for their symbols.
    Keys(Vec<u32>),
    /// A mouse button, by X's number, at a place from the window's top left.
    Button(u8, [i16; 2]),
}

/// A press and its release. As text it is `FRAME[+HOLD]:KEY` or `FRAME[+HOLD]:X,Y[,BUTTON]`, and has no space.
#[derive(Clone, Debug, PartialEq)]
pub struct Action {
    /// The press comes as this frame ends.
    pub frame: u64,
    /// For how many frames it is held.
    pub hold: u64,
    /// What is pressed.
    pub press: Press,
    text: String,
}

fn key(name: &str) -> Result<u32, String> {
    let function = name.strip_prefix(['F', 'f']).and_then(|number| number.parse::<u32>().ok());
    let named = KEYS.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    match (name.as_bytes(), function, named) {
        (&[character], ..) if character.is_ascii_graphic() => Ok(character.into()),
        (_, Some(number @ 1..=12), _) => Ok(F1 + number - 1),
        (.., Some(&(_, symbol))) => Ok(symbol),
        _ => {
            let names = KEYS.map(|(names, _)| names[0]).join(", ");
            Err(format!("{name:?} is no key; accepted: one character, F1 to F12, {names}"))
        }
    }
}

fn keys(text: &str) -> Result<Press, String> {
    // The last key may itself be a plus.
    let last = text.char_indices().rev().skip(1).find(|(_, character)| *character == '+').map_or(0, |(at, _)| at + 1);
    text[..last].split_terminator('+').chain([&text[last..]]).map(key).collect::<Result<_, _>>().map(Press::Keys)
}

fn button(x: &str, y: &str, name: &str) -> Result<Press, String> {
    let coordinate = |text: &str| text.parse().ok().filter(|&at| at >= 0);
    let place = coordinate(x).zip(coordinate(y)).ok_or("a click is at X,Y: whole pixels from the window's top left")?;
    let number = (1..).zip(BUTTONS).find(|(_, known)| known.eq_ignore_ascii_case(name));
    let (number, _) = number.ok_or_else(|| format!("{name:?} is no button; accepted: {}", BUTTONS.join(", ")))?;
    Ok(Press::Button(number, place.into()))
}

impl FromStr for Action {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (when, what) = text.split_once(':').ok_or("accepted: FRAME:KEY or FRAME:X,Y, such as 10:Enter")?;
        let (frame, hold) = when.split_once('+').unwrap_or((when, "0"));
        let (frame, hold) = (parse_number(frame)?, hold.parse().or(Err("a hold is a whole number of frames"))?);
        let press = match what.split(',').collect::<Vec<_>>()[..] {
            [x, y] if !y.is_empty() => button(x, y, BUTTONS[0]),
            [x, y, name] => button(x, y, name),
            _ => keys(what),
        }?;
        Ok(Self { frame, hold, press, text: format!("{frame}+{hold}:{what}") })
    }
}

impl fmt::Display for Action {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_clicks_have_the_numbers_of_keysymdef_h() {
        for (text, press) in [
            ("3:enter", Press::Keys(vec![0xff0d])),
            ("3:Control+Shift+F12", Press::Keys(vec![0xffe3, 0xffe1, 0xffc9])),
            ("3:+", Press::Keys(vec![0x2b])),
            ("3:Alt++", Press::Keys(vec![0xffe9, 0x2b])),
            ("3:,", Press::Keys(vec![0x2c])),
            ("3+2:10,20,right", Press::Button(3, [10, 20])),
        ] {
            let action: Action = text.parse().unwrap();
            assert_eq!(action.press, press);
            assert_eq!(action.to_string().parse(), Ok(action));
        }
        for bad in ["Enter", "0:a", "3:", "3:F13", "3: ", "3:-1,5", "3:1,5,fourth", "3+x:a", "3:é"] {
            assert!(bad.parse::<Action>().is_err(), "{bad}");
        }
    }
}
