//! Chooses few combinations of values that still hold every value and every pair of values.
//!
//! A combination has one pick per place, where 0 is the usual value.

/// The usual combination, then each other value on its own, then as many as it takes to meet every pair.
pub(super) fn combinations(sizes: &[usize]) -> Vec<Vec<usize>> {
    let usual = vec![0; sizes.len()];
    let values: Vec<(usize, usize)> = sizes
        .iter()
        .enumerate()
        .flat_map(|(place, &size)| (1..size).map(move |pick| (place, pick)))
        .collect();
    let mut found = vec![usual.clone()];
    for &(place, pick) in &values {
        let mut single = usual.clone();
        single[place] = pick;
        found.push(single);
    }

    let later = |first: (usize, usize)| values.iter().filter(move |second| second.0 > first.0);
    let mut unmet: Vec<[(usize, usize); 2]> =
        values.iter().flat_map(|&first| later(first).map(move |&second| [first, second])).collect();
    let meets =
        |picks: &[usize], pair: &[(usize, usize); 2]| pair.iter().all(|&(place, pick)| picks[place] == pick);
    while !unmet.is_empty() {
        // Starting from a different part of the list each time spreads the first few over all the values.
        let mut picks = usual.clone();
        for (place, pick) in unmet[found.len() * 7 % unmet.len()] {
            picks[place] = pick;
        }
        for (place, &size) in sizes.iter().enumerate() {
            if picks[place] == 0 {
                let mut trial = picks.clone();
                let unmet_after = |pick: &usize| {
                    trial[place] = *pick;
                    unmet.iter().filter(|pair| !meets(&trial, pair)).count()
                };
                picks[place] = (0..size).min_by_key(unmet_after).unwrap_or(0);
            }
        }
        unmet.retain(|pair| !meets(&picks, pair));
        found.push(picks);
    }
    found
}

/// How many places have an unusual value.
pub(super) fn size(picks: &[usize]) -> usize {
    picks.iter().filter(|&&pick| pick > 0).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_values_is_met_in_far_fewer_than_all_combinations() {
        let sizes = [3, 4, 2, 1, 3, 3];
        let found = combinations(&sizes);
        for first in 0..sizes.len() {
            for second in first + 1..sizes.len() {
                for (one, other) in
                    (0..sizes[first]).flat_map(|one| (0..sizes[second]).map(move |other| (one, other)))
                {
                    assert!(found.iter().any(|picks| picks[first] == one && picks[second] == other));
                }
            }
        }
        assert!(found.len() < 25 && found[..11].iter().all(|picks| size(picks) <= 1));
    }
}
