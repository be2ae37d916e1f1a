//! A call touches exactly the memory that GL says. The random sequences check that for images and parameters.

use crate::calls::memory::Arena;
use crate::calls::registry::{REGISTRY, gl};
use crate::calls::{Context, NOOP, faults};
use crate::support::in_own_process;

const TYPES: [(&str, u32); 8] = [
    ("GL_BYTE", 1),
    ("GL_UNSIGNED_BYTE", 1),
    ("GL_SHORT", 2),
    ("GL_UNSIGNED_SHORT", 2),
    ("GL_INT", 4),
    ("GL_UNSIGNED_INT", 4),
    ("GL_FLOAT", 4),
    ("GL_DOUBLE", 8),
];

#[test]
fn an_array_may_end_with_its_last_element() {
    in_own_process(&NOOP, || {
        faults::watch();
        let ([positions, colors, indices], _context) = ([(); 3].map(|()| Arena::new()), Context::new(0, None));
        gl!(glEnableClientState(GL_VERTEX_ARRAY));
        gl!(glEnableClientState(GL_COLOR_ARRAY));
        for (name, bytes) in TYPES {
            for (size, gap, in_list) in [(3, 0, false), (4, 0, true), (3, 5, true), (4, 1, false)] {
                let (stride, count) = (size * bytes + gap, 6);
                gl!(glVertexPointer(3, GL_SHORT, 0, { positions.last((count * 6).into(), &[]) }));
                let span = (count - 1) * stride + size * bytes;
                gl!(glColorPointer({ size }, { REGISTRY.enums[name] }, { stride }, { colors.last(span.into(), &[]) }));
                if in_list {
                    gl!(glNewList(1, GL_COMPILE_AND_EXECUTE));
                }
                gl!(glDrawArrays(GL_TRIANGLES, 0, { count }));
                gl!(glDrawArrays(GL_LINES, { count - 2 }, 2));
                gl!(glArrayElement({ count - 1 }));
                gl!(glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, { indices.last(3, &[0, 5, 1]) }));
                // The range is only a hint, and programs overstate it.
                let shorts = indices.last(6, bytemuck::bytes_of(&[5_u16, 4, 3]));
                gl!(glDrawRangeElements(GL_TRIANGLES, 0, 1000, 3, GL_UNSIGNED_SHORT, { shorts }));
                if in_list {
                    gl!(glEndList());
                }
                assert_eq!(gl!(glGetError()), 0);
            }
        }
    });
}

#[test]
fn rows_that_lie_gigabytes_apart_keep_their_places() {
    in_own_process(&[], || {
        let (image, _context) = (Arena::new(), Context::new(0, None));
        let (row, skipped) = (3 * i32::MAX as u128, 3 * (i32::MAX as u128 - 1));
        let start = image.last(3 * row + skipped + 3, &[]);
        let [first, second] = [row + 3, 3].map(|len| image.last(len, &[]) as *const [u8; 3]);
        image.last(row + 3, &[1, 2, 3]);
        image.last(3, &[4, 5, 6]);
        for direction in ["PACK", "UNPACK"] {
            let settings =
                [("ALIGNMENT", 1), ("ROW_LENGTH", i32::MAX), ("SKIP_PIXELS", i32::MAX - 1), ("SKIP_ROWS", 2)];
            for (name, value) in settings {
                gl!(glPixelStorei({ REGISTRY.enums[&format!("GL_{direction}_{name}")] }, { value }));
            }
        }
        gl!(glWindowPos2i(0, 0));
        gl!(glDrawPixels(1, 2, GL_RGB, GL_UNSIGNED_BYTE, { start }));
        gl!(glReadPixels(0, 0, 1, 2, GL_BGR, GL_UNSIGNED_BYTE, { start }));
        // SAFETY: both lie within the arena.
        assert_eq!(unsafe { [*first, *second] }, [[3, 2, 1], [6, 5, 4]]);
    });
}
