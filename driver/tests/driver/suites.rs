//! `gouraud test` for a suite.

use crate::render_tests::{Folder, check};

#[test]
fn a_suite_reports_each_test_and_keeps_names_as_text() {
    const NAME: &str = "<img src=x> & \"it's\" ]]>";
    let folder = Folder::new();
    let test = |name: &str, rest: &str| format!("[[test]]\nname = {name:?}\nreference = '<b>.png'\n{rest}\n");
    let frames = "command = ['sh', '-c', './frames $CASE']\nenv = { CASE = 'three_frames' }";
    let good = format!("[defaults]\nframe = 2\ntolerance = 0\n{}", test("good", frames));
    folder.write("s.toml", &good);
    // From another folder.
    let from_elsewhere = format!("--update --html {0}/x/page.html {0}/s.toml", folder.0.path().display());
    check(folder.command(&from_elsewhere).current_dir("/"), 0, "1 passed");
    assert!(folder.has("<b>.png") && folder.has("x/page.html"));

    let differing = good + &test(NAME, &format!("{frames}\nframe = 3"));
    folder.write("s.toml", &differing);
    folder.expect(1, "s.toml", "1 passed, 1 differed, 0 could not");
    folder.write("s.toml", &(differing + &test("noisy", r"command = ['printf', '\033\0\377</pre>']")));
    let progress = folder.expect(125, "s.toml --jobs 3", "1 passed, 1 differed, 1 could not").stdout;
    assert!(progress.lines().count() == 3 && progress.contains("[3/3] "), "{progress}");

    let xml = String::from_utf8(folder.read("s.report.xml")).unwrap();
    let report = roxmltree::Document::parse(&xml).unwrap();
    let cases = report.descendants().filter(|node| node.has_tag_name("testcase"));
    let cases: Vec<_> = cases.map(|it| (it.attribute("name").unwrap(), it.first_child().unwrap())).collect();
    let kinds: Vec<_> = cases.iter().map(|(name, first)| (*name, first.tag_name().name())).collect();
    assert_eq!(kinds, [("good", "system-out"), (NAME, "failure"), ("noisy", "error")]);
    assert!(cases[1].1.attribute("message").unwrap().contains("<b>.png: 36 pixels differ"), "{xml}");

    let page = String::from_utf8(folder.read("s.report.html")).unwrap();
    // One of the test that passes, five of the one that differs, and the reference of the one that drew nothing.
    assert_eq!([page.matches("<img").count(), page.matches("data:image/png;base64,iVBOR").count()], [7, 7]);
    assert!(!page.contains("<b>") && page.matches("</pre>").count() == 3, "{page}");
}

#[test]
fn a_mistake_in_a_suite_is_named_with_its_line() {
    const GOOD: &str = "[[test]]\nname = 'a'\nreference = 'a.png'\ncommand = ['touch', 'ran']\n";
    let folder = Folder::new();
    for (rest, said) in [
        ("frame = 0", "line 5: a frame is a whole number"),
        ("\nfrme = 2", "line 6: unknown field `frme`"),
        ("share = 1.5", "line 5: a share is from 0 to 1"),
        ("timeout = -1", "line 5: a timeout"),
        ("tolerance = '", "line 5"),
        ("tolerance = 0.01", "line 5: a tolerance is a whole number"),
        ("frame =\u{a0}2", "line 5: there is a no-break space"),
        ("gl = “2.1”", "line 5: there is a curly quotation mark"),
        ("# old\rframe = 2\r", "line 5: lines end in a carriage return"),
        ("```", "line 5: this is a Markdown fence"),
        ("share = 0,5", "line 5: a number has a comma"),
        ("mask = [[1, 2, 3]]", "line 5: a mask is four whole numbers"),
        ("input = [{ frame = 1, key = 'Entr' }]", "line 5: \"Entr\" is no key"),
        ("input = [{ key = 'a' }]", "line 5: each input has a frame"),
        ("[defaults]\ntolerance = 256", "line 6"),
        ("[[test]]\nname = 'b'\ncommand = ['true']", "line 5: missing field `reference`"),
        ("[[test]]\nname = 'b'\nreference = 'b.png'\ncommand = []", "line 8: the command needs a program"),
        (GOOD, "line 6: each test needs a name of its own"),
    ] {
        folder.write("s.toml", &format!("{GOOD}{rest}"));
        folder.expect(125, "s.toml", &format!("s.toml, {said}"));
    }
    folder.write("s.toml", "");
    folder.expect(125, "s.toml", "has no [[test]]");
    folder.expect(125, "missing.toml", "cannot read missing.toml");
    assert!(!folder.has("ran"));
}

fn test(name: &str, script: &str, rest: &str) -> String {
    format!("[[test]]\nname = '{name}'\nreference = '{name}.png'\ncommand = ['sh', '-c', '{script}']\n{rest}\n")
}

const FRAMES: &str = "./frames three_frames";

#[test]
fn names_choose_the_tests_and_an_update_says_what_it_changed() {
    let folder = Folder::new();
    folder.write("s.toml", &(test("arm", FRAMES, "frame = [1, 2]") + &test("leg", FRAMES, "")));
    folder.expect(0, "s.toml --update --only ARM", "references changed: arm-1.png, arm-2.png\n");
    folder.expect(0, "s.toml --update", "references changed: leg.png\n");
    folder.expect(0, "s.toml --update", "references changed: none");
    folder.expect(125, "s.toml --only tail", "has \"tail\" in its name");
}

#[test]
fn a_test_has_its_own_settings_then_the_command_lines_then_the_defaults() {
    let folder = Folder::new();
    let script = format!("echo $A $B $GOURAUD_GL $GOURAUD_PER_PIXEL $GOURAUD_SAMPLES $PYTHONHASHSEED >$NAME; {FRAMES}");
    let defaults = "[defaults]\nenv = { A = 'a', B = 1, NAME = 'usual' }\nper_pixel = true\nsamples = 2\n".to_owned();
    let own = "env = { B = 2, NAME = 'own' }\ngl = 1.5\nper_pixel = false\nsamples = 1";
    folder.write("s.toml", &(defaults + &test("usual", &script, "") + &test("own", &script, own)));
    check(folder.command("s.toml --update --samples 4").env_remove("PYTHONHASHSEED"), 0, "2 passed");
    assert_eq!([folder.read("usual"), folder.read("own")], [b"a 1 2.1 1 4 0\n", b"a 2 1.5 0 1 0\n"]);
}

#[test]
fn no_report_says_that_an_invalid_or_interrupted_suite_passed() {
    let folder = Folder::new();
    // The program's parent is its own `gouraud test`, whose parent runs the suite.
    let interrupting = test("a", "kill $(cut -d\" \" -f4 /proc/$PPID/stat); sleep 9", "");
    for (text, words) in [("[[test]".to_owned(), "line 1"), (interrupting, "interrupted")] {
        folder.write("s.toml", &test("a", FRAMES, ""));
        folder.expect(0, "s.toml --update", "1 passed");
        folder.write("s.toml", &text);
        assert_ne!(crate::support::run(&mut folder.command("s.toml")).status, Some(0));
        for report in ["s.report.xml", "s.report.html"] {
            let report = String::from_utf8(folder.read(report)).unwrap();
            assert!(report.contains(words) && !report.contains("1 passed"), "{report}");
        }
    }
}

#[test]
fn only_the_end_of_a_programs_output_is_kept() {
    let folder = Folder::new();
    // The limit is on the size of files, in blocks of 512 bytes.
    folder.write("s.toml", &test("a", "ulimit -f 1000; yes | head -c 50000000 && echo the end", ""));
    folder.expect(125, "s.toml", "1 could not");
    let report = String::from_utf8(folder.read("s.report.xml")).unwrap();
    assert!(report.contains("the end") && report.len() < 400_000);
}
