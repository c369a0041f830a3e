//! Immutable sets of ids, and the one propagation that First, Follow and LR lookaheads all use.
//!
//! A set keeps only its non-zero words, and equal results share memory. A dense bitset for each nonterminal would
//! make time and memory quadratic, since large grammars have many terminals and mostly tiny sets.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::grammar::Terminal;
use crate::graph::Graph;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Block {
    index: u32,
    bits: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Set(Option<Arc<[Block]>>);

impl Set {
    pub fn single(id: usize) -> Set {
        Set(Some(Arc::new([Block { index: (id / 64) as u32, bits: 1 << (id % 64) }])))
    }

    fn from_blocks(blocks: impl Iterator<Item = Block>) -> Set {
        let mut kept = smallvec::SmallVec::<[Block; 16]>::new();
        blocks.filter(|block| block.bits != 0).for_each(|block| kept.push(block));
        Set((!kept.is_empty()).then(|| kept[..].into()))
    }

    fn blocks(&self) -> &[Block] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn len(&self) -> usize {
        self.blocks().iter().map(|block| block.bits.count_ones() as usize).sum()
    }

    fn bits_at(&self, index: u32) -> u64 {
        let blocks = self.blocks();
        match blocks.get(index as usize) {
            // Most sets of tokens have no gaps between their blocks.
            Some(block) if block.index == index => block.bits,
            _ => blocks.binary_search_by_key(&index, |block| block.index).map_or(0, |at| blocks[at].bits),
        }
    }

    pub fn digest(&self) -> Digest {
        let mut words = [0; 3];
        self.blocks().iter().for_each(|block| words[block.index.min(2) as usize] |= block.bits);
        Digest(words)
    }

    pub fn contains(&self, terminal: Terminal) -> bool {
        self.bits_at(terminal.0 / 64) >> (terminal.0 % 64) & 1 == 1
    }

    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + Clone {
        self.ids().map(Terminal::new)
    }

    pub fn ids(&self) -> impl Iterator<Item = usize> + Clone {
        self.blocks().iter().flat_map(|block| {
            let remainders =
                std::iter::successors(Some(block.bits), |bits| Some(bits & (bits - 1)).filter(|&rest| rest != 0));
            remainders.map(move |bits| (block.index * 64 + bits.trailing_zeros()) as usize)
        })
    }

    fn common<'a>(&'a self, other: &'a Set) -> impl Iterator<Item = Block> {
        let (small, large) = if self.blocks().len() <= other.blocks().len() { (self, other) } else { (other, self) };
        small.blocks().iter().map(|block| Block { index: block.index, bits: block.bits & large.bits_at(block.index) })
    }

    pub fn intersects(&self, other: &Set) -> bool {
        self.common(other).any(|block| block.bits != 0)
    }

    pub fn is_subset(&self, other: &Set) -> bool {
        std::ptr::eq(self.blocks(), other.blocks())
            || self.blocks().iter().all(|block| block.bits & !other.bits_at(block.index) == 0)
    }

    pub fn intersection(&self, other: &Set) -> Set {
        // Sharing one of the two saves an allocation.
        let whole = [(self, other), (other, self)].into_iter().find(|(part, all)| part.is_subset(all));
        whole.map_or_else(|| Set::from_blocks(self.common(other)), |(part, _)| part.clone())
    }

    pub fn difference(&self, other: &Set) -> Set {
        Set::from_blocks(
            self.blocks()
                .iter()
                .map(|block| Block { index: block.index, bits: block.bits & !other.bits_at(block.index) }),
        )
    }

    pub fn union(&self, other: &Set) -> Set {
        if self.is_empty() || other.is_empty() || self == other {
            return if self.is_empty() { other.clone() } else { self.clone() };
        }
        Set::merged([self.blocks(), other.blocks()].concat())
    }

    fn merged(mut blocks: Vec<Block>) -> Set {
        blocks.sort_by_key(|block| block.index);
        let runs = blocks.chunk_by(|a, b| a.index == b.index);
        Set::from_blocks(
            runs.map(|run| Block { index: run[0].index, bits: run.iter().fold(0, |bits, block| bits | block.bits) }),
        )
    }

    pub fn of(ids: impl IntoIterator<Item = usize>) -> Set {
        let mut blocks: Vec<Block> = Vec::new();
        for id in ids {
            let (index, bits) = ((id / 64) as u32, 1 << (id % 64));
            match blocks.last_mut() {
                Some(last) if last.index == index => last.bits |= bits,
                _ => blocks.push(Block { index, bits }),
            }
        }
        Set::merged(blocks)
    }
}

impl FromIterator<Terminal> for Set {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Set {
        Set::of(terminals.into_iter().map(Terminal::index))
    }
}

/// A set in three words, for loops that cannot afford to follow a pointer. The ids below 128 have a bit each, and all
/// others share the bits of the last word.
#[derive(Clone, Copy, Default)]
pub(crate) struct Digest([u64; 3]);

impl Digest {
    pub fn union(self, other: Digest) -> Digest {
        let (Digest(one), Digest(other)) = (self, other);
        Digest([one[0] | other[0], one[1] | other[1], one[2] | other[2]])
    }

    pub fn intersection(self, other: Digest) -> Digest {
        let (Digest(one), Digest(other)) = (self, other);
        Digest([one[0] & other[0], one[1] & other[1], one[2] & other[2]])
    }

    /// For an intersection, whether the sets have a member in common. `None` where only shared bits are left.
    pub fn has_member(self) -> Option<bool> {
        let [low, high, shared] = self.0;
        if low | high != 0 { Some(true) } else { (shared == 0).then_some(false) }
    }
}

/// Builds unions of many sets, one after another.
pub(crate) struct Union {
    words: Vec<u64>,
    touched: Vec<u32>,
    /// The last set taken, to share when the next is the same.
    last: Set,
    allocated: usize,
}

impl Union {
    /// For ids below `size`.
    pub fn new(size: usize) -> Union {
        Union { words: vec![0; size.div_ceil(64)], touched: Vec::new(), last: Set::default(), allocated: 0 }
    }

    /// Whether the sets taken so far are whole. Past [`limits::SET_BLOCKS`], they come out empty.
    pub fn is_exact(&self) -> bool {
        self.allocated <= limits::SET_BLOCKS
    }

    pub fn add(&mut self, set: &Set) {
        for block in set.blocks() {
            let word = &mut self.words[block.index as usize];
            if *word == 0 {
                self.touched.push(block.index);
            }
            *word |= block.bits;
        }
    }

    pub fn intersects(&self, set: &Set) -> bool {
        set.blocks().iter().any(|block| self.words[block.index as usize] & block.bits != 0)
    }

    fn equals(&self, set: &Set) -> bool {
        let blocks = set.blocks();
        blocks.len() == self.touched.len() && blocks.iter().all(|block| self.words[block.index as usize] == block.bits)
    }

    pub fn clear(&mut self) {
        self.touched.drain(..).for_each(|index| self.words[index as usize] = 0);
    }

    /// The union of all that was added, which is then forgotten.
    pub fn take(&mut self) -> Set {
        if !self.equals(&self.last) {
            self.allocated += self.touched.len();
            self.touched.sort_unstable();
            let blocks = self.touched.iter().map(|&index| Block { index, bits: self.words[index as usize] });
            self.last = if self.is_exact() { Set::from_blocks(blocks) } else { Set::default() };
        }
        self.clear();
        self.last.clone()
    }

    pub fn of<'a>(&mut self, sets: impl Iterator<Item = &'a Set>) -> Set {
        let (mut first, mut previous) = (None, &[][..]);
        sets.for_each(|set| match first {
            _ if set.is_empty() || std::ptr::eq(previous, set.blocks()) => {}
            None => (first, previous) = (Some(set), set.blocks()),
            Some(_) => {
                previous = set.blocks();
                self.add(set);
            }
        });
        match first {
            Some(first) if !self.touched.is_empty() => {
                self.add(first);
                // A union that adds nothing to one of its parts is that part, and takes no memory.
                if self.equals(first) {
                    self.last = first.clone();
                }
                self.take()
            }
            _ => first.cloned().unwrap_or_default(),
        }
    }

    /// Makes each node's set hold the sets of all nodes that it leads to (DeRemer and Pennello 1982).
    pub fn propagate(&mut self, graph: &Graph, sets: &mut [Set]) {
        graph.for_each_component(|members| {
            let result = self.of(graph.with_successors(members).map(|node| &sets[node as usize]));
            members.iter().for_each(|&member| sets[member as usize] = result.clone());
        });
    }
}

/// A set for each node of a large graph, where few of them differ. Each is stored once, and a node has its number.
pub(crate) struct SharedSets {
    /// The empty set is the first.
    distinct: IndexSet<Set, FxBuildHasher>,
    of_node: Vec<u32>,
}

impl SharedSets {
    pub fn empty(nodes: usize) -> SharedSets {
        SharedSets { distinct: [Set::default()].into_iter().collect(), of_node: vec![0; nodes] }
    }

    pub fn get(&self, node: u32) -> &Set {
        &self.distinct[self.of_node[node as usize] as usize]
    }

    pub fn assign(&mut self, nodes: impl IntoIterator<Item = u32>, set: Set) {
        let number = self.distinct.insert_full(set).0 as u32;
        nodes.into_iter().for_each(|node| self.of_node[node as usize] = number);
    }

    /// As [`Union::propagate`]. Most nodes only take over one set, which needs no look at its members.
    pub fn propagate(&mut self, graph: &Graph, union: &mut Union) {
        graph.for_each_component(|members| {
            let sources = graph.with_successors(members);
            let mut numbers = sources.clone().map(|node| self.of_node[node as usize]).filter(|&number| number != 0);
            let Some(first) = numbers.next() else { return };
            if numbers.all(|number| number == first) {
                members.iter().for_each(|&member| self.of_node[member as usize] = first);
            } else {
                self.assign(members.iter().copied(), union.of(sources.map(|node| self.get(node))));
            }
        });
    }
}
