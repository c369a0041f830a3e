//! Sentences of a language: the shortest, random ones, and a set that uses every alternative.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Derivation, Reduced};
use crate::grammar::{Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits::{Budget, Stop};

type Sentences = IndexSet<Vec<Terminal>, FxBuildHasher>;

/// Adds the shortest sentences to `found`, up to `count`. On an error, what it holds is still right.
pub(crate) fn shortest_sentences(
    grammar: &Reduced,
    start: Nonterminal,
    (count, longest): (usize, usize),
    found: &mut Vec<Vec<Terminal>>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (cfg, shortest) = (&*grammar.cfg, grammar.shortest());
    // Only a nonterminal with nothing beside it depends on sentences of the same length.
    let order = cfg
        .graph(
            |production| {
                if grammar.sets.solid_after[cfg.first_item(production)] <= 1 { cfg.rhs(production) } else { &[] }
            },
        )
        .components();
    // By length: at most `count` sentences of each nonterminal, and of what follows each item's dot.
    let mut of_rule: Vec<Vec<Sentences>> = Vec::new();
    let mut of_item: Vec<Vec<Sentences>> = Vec::new();
    for length in 0..=longest {
        budget.spend(4 * cfg.item_count())?;
        of_rule.push(vec![Sentences::default(); cfg.nonterminal_count()]);
        of_item.push(vec![Sentences::default(); cfg.item_count()]);
        let mut update = |production: ProductionId, of_rule: &mut Vec<Vec<Sentences>>| {
            of_item[length][cfg.last_item(production)].extend((length == 0).then(Vec::new));
            for (item, symbol) in
                cfg.steps(production).rev().filter(|&(item, _)| shortest.length_after[item] as usize <= length)
            {
                let mut made = std::mem::take(&mut of_item[length][item]);
                let single: Sentences = symbol.terminal().map(|terminal| vec![terminal]).into_iter().collect();
                let lengths = if single.is_empty() { 0..=length } else { 1..=1 };
                for front_length in lengths {
                    let fronts =
                        symbol.nonterminal().map_or(&single, |nonterminal| &of_rule[front_length][nonterminal]);
                    let backs = &of_item[length - front_length][item.next()];
                    for (front, back) in fronts.iter().flat_map(|front| backs.iter().map(move |back| (front, back))) {
                        if made.len() >= count {
                            break;
                        }
                        budget.spend(4 + length)?;
                        made.insert([&front[..], back].concat());
                    }
                    budget.spend(1)?;
                }
                of_item[length][item] = made;
            }
            let own = &mut of_rule[length][cfg[production].lhs];
            let before = own.len();
            for sentence in &of_item[length][cfg.first_item(production)] {
                own.extend((own.len() < count).then(|| sentence.clone()));
            }
            Ok::<_, Stop>(own.len() > before)
        };
        for members in order.iter() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for &production in members.iter().flat_map(|&member| cfg.productions_of(Nonterminal(member))) {
                    grew |= update(production, &mut of_rule)?;
                }
            }
        }
        // The ends of productions may use rules that came later in the order.
        cfg.productions().try_for_each(|production| update(production, &mut of_rule).map(drop))?;
        found.extend(of_rule[length][start].iter().take(count - found.len()).cloned());
        // Doubling the length without any rule gaining a sentence shows that none ever will.
        let widest = cfg.productions().map(|production| cfg.rhs(production).len()).max().unwrap_or_default();
        let last_gain =
            of_rule.iter().rposition(|rules| rules.iter().any(|sentences| !sentences.is_empty())).unwrap_or_default();
        if found.len() >= count || length > last_gain.max(1) * widest {
            break;
        }
    }
    Ok(())
}

/// A random sentence of at most `longest` tokens, if there is any and the budget lasts.
pub(crate) fn random_sentence(
    grammar: &Reduced,
    start: Nonterminal,
    longest: usize,
    random: &mut fastrand::Rng,
    budget: &mut Budget,
) -> Option<Vec<Terminal>> {
    let (cfg, shortest) = (&*grammar.cfg, grammar.shortest());
    let least = shortest.length(Symbol::Nonterminal(start)) as usize;
    // Tokens that may still be added beyond the shortest way to finish.
    let mut spare = random.usize(0..=longest.checked_sub(least)?);
    // Choices that add nothing can go on for ever, so after this many only the shortest are made.
    let mut choices = 50 * (least + spare + 1);
    let mut sentence = Vec::new();
    let mut todo = vec![Symbol::Nonterminal(start)];
    while let Some(symbol) = todo.pop() {
        let Symbol::Nonterminal(nonterminal) = symbol else {
            sentence.extend(symbol.terminal());
            continue;
        };
        budget.spend(1 + cfg.productions_of(nonterminal).len() / 4).ok()?;
        let extra = |production: ProductionId| {
            (shortest.length_after[cfg.first_item(production)] - shortest.length(symbol)) as usize
        };
        let production = match choices.checked_sub(1) {
            Some(fewer) => {
                choices = fewer;
                let fitting: Vec<_> =
                    cfg.productions_of(nonterminal).iter().copied().filter(|&p| extra(p) <= spare).collect();
                random.choice(fitting)?
            }
            None if shortest.length(symbol) == 0 => continue,
            None => shortest.production[nonterminal]?,
        };
        spare -= extra(production);
        todo.extend(cfg.rhs(production).iter().rev());
    }
    Some(sentence)
}

/// Short sentences that together use every production, and the productions that no short sentence uses.
pub(crate) fn covering_sentences(
    grammar: &Reduced,
    longest: usize,
    budget: &mut Budget,
) -> (Vec<Vec<Terminal>>, usize) {
    let cfg = &*grammar.cfg;
    let mut covered = vec![false; cfg.production_count()];
    let mut sentences = Sentences::default();
    for production in cfg.own_productions() {
        if covered[production] || budget.is_spent() {
            continue;
        }
        let spine = grammar.contexts().spine(cfg, Symbol::Nonterminal(cfg[production].lhs)).unwrap_or_default();
        let tree = grammar.shortest().expand(cfg, &Derivation::of(cfg, production).inside(cfg, &spine), |_| true);
        let paid = budget.spend(spine.len() + tree.as_ref().map_or(20_000, |tree| tree.0.len())).is_ok();
        let Some(tree) = tree.filter(|tree| paid && tree.leaves().count() - 1 <= longest) else { continue };
        tree.productions().for_each(|used| covered[used] = true);
        sentences
            .insert(tree.leaves().filter_map(Symbol::terminal).filter(|&terminal| terminal != Terminal::END).collect());
    }
    (sentences.into_iter().collect(), cfg.own_productions().filter(|&production| !covered[production]).count())
}
