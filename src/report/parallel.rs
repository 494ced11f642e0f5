//! Renders a long list on all threads, and writes it in order.

use rayon::prelude::*;

/// Few enough that what a thread renders is still in the processor's cache when it is written.
const RENDERED_TOGETHER: usize = 256;
const CHUNKS_OF_A_THREAD: usize = 8;

/// `render` appends the bytes of some items to a buffer. While `write` gets those of one batch, on
/// the calling thread, the next batch is rendered.
pub(super) fn write_in_order<T: Sync, E>(
    items: &[T],
    render: impl Fn(&mut Vec<u8>, &[T]) + Sync,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let chunks = CHUNKS_OF_A_THREAD * rayon::current_num_threads();
    let (mut ready, mut next): (Vec<Vec<u8>>, Vec<Vec<u8>>) = (Vec::new(), Vec::new());
    for batch in items.chunks(chunks * RENDERED_TOGETHER) {
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| render_batch(batch, &mut next, &render));
            write_batch(&ready, &mut write)
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    write_batch(&ready, &mut write)
}

fn render_batch<T: Sync>(
    batch: &[T],
    buffers: &mut Vec<Vec<u8>>,
    render: &(impl Fn(&mut Vec<u8>, &[T]) + Sync),
) {
    buffers.resize(batch.len().div_ceil(RENDERED_TOGETHER), Vec::new());
    buffers.par_iter_mut().zip(batch.par_chunks(RENDERED_TOGETHER)).for_each(|(buffer, items)| {
        buffer.clear();
        render(buffer, items);
    });
}

fn write_batch<E>(
    buffers: &[Vec<u8>],
    write: &mut impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    for buffer in buffers {
        write(buffer)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_items_comes_out_in_order() {
        for count in [0, 1, RENDERED_TOGETHER, 100_003] {
            let items: Vec<u8> = (0..count).map(|index| (index % 251) as u8).collect();
            let mut written = Vec::new();
            write_in_order(&items, Vec::extend_from_slice, |bytes| {
                std::io::Write::write_all(&mut written, bytes)
            })
            .unwrap();
            assert!(written == items, "{count}");
        }
    }
}
