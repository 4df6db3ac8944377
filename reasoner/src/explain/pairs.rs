//! The pairs among a few items.

pub(super) fn pairs<T: Copy>(items: &[T]) -> Vec<(T, T)> {
    let with_later = |(place, &first): (usize, &T)| {
        items[place + 1..]
            .iter()
            .map(move |&second| (first, second))
    };
    items.iter().enumerate().flat_map(with_later).collect()
}

pub(super) fn both_ways<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> + use<T> {
    pairs(items).into_iter().flat_map(|(a, b)| [(a, b), (b, a)])
}
