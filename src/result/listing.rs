//! Which findings a source explains where it may not list all, and the order that it gives them in.

use super::PackedFinding;

/// How many of each list to take, for about `most` in all. A short list is taken whole.
pub(crate) fn fair_shares(lengths: &[usize], most: Option<usize>) -> Vec<usize> {
    let mut by_length: Vec<_> = (0..lengths.len()).collect();
    by_length.sort_by_key(|&index| lengths[index]);
    let mut shares = vec![0; lengths.len()];
    let mut left = most.unwrap_or(usize::MAX);
    for (done, &index) in by_length.iter().enumerate() {
        shares[index] = lengths[index].min(left.div_ceil(lengths.len() - done));
        left -= shares[index];
    }
    shares
}

/// Appends chunks that are each sorted by concept, so that all of one concept stand together.
pub(crate) fn by_concept(findings: &mut Vec<PackedFinding>, chunks: Vec<Vec<PackedFinding>>) {
    findings.reserve_exact(chunks.iter().map(Vec::len).sum());
    let mut chunks: Vec<_> = chunks.into_iter().map(Vec::into_iter).collect();
    while let Some(next) =
        chunks.iter().filter_map(|chunk| Some(chunk.as_slice().first()?.concept_index)).min()
    {
        for chunk in &mut chunks {
            let count = chunk.as_slice().iter().take_while(|it| it.concept_index == next).count();
            findings.extend(chunk.take(count));
        }
    }
}
