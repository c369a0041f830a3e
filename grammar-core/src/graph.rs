//! Directed graphs over `0..n`, stored flat. Nothing here recurses, since a grammar may be a chain of any length.

/// For each key in `0..n`, its values in the order that they were given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Buckets<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Buckets<T> {
    pub fn new(keys: usize, pairs: impl DoubleEndedIterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; keys + 1];
        pairs.clone().for_each(|(key, _)| starts[key] += 1);
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        let mut values = vec![T::default(); starts[keys] as usize];
        pairs.rev().for_each(|(key, value)| {
            starts[key] -= 1;
            values[starts[key] as usize] = value;
        });
        Buckets { starts, values }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

pub(crate) type Graph = Buckets<u32>;

/// The strongly connected components of a graph. Each comes after all those that it leads to.
pub(crate) struct Components {
    pub of_node: Vec<u32>,
    pub members: Buckets<u32>,
}

impl Graph {
    pub fn from_edges(nodes: usize, edges: &[(u32, u32)]) -> Graph {
        Buckets::new(nodes, edges.iter().map(|&(from, to)| (from as usize, to)))
    }

    pub fn successors(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        self.get(node).iter().map(|&to| to as usize)
    }

    /// Marks what `roots` lead to, and returns the nodes that were not marked before.
    pub fn mark(&self, roots: impl IntoIterator<Item = usize>, marked: &mut [bool]) -> Vec<usize> {
        let mut is_new = |node: &usize| !std::mem::replace(&mut marked[*node], true);
        let mut found: Vec<usize> = roots.into_iter().filter(&mut is_new).collect();
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            found.extend(self.successors(node).filter(&mut is_new));
            next += 1;
        }
        found
    }

    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut marked = vec![false; self.len()];
        self.mark(roots, &mut marked);
        marked
    }

    /// Some nodes, each after those that it has an edge to.
    pub fn with_successors<'a>(&'a self, nodes: &'a [u32]) -> impl Iterator<Item = u32> + Clone {
        nodes.iter().flat_map(|node| self.get(*node as usize).iter().chain([node])).copied()
    }

    pub fn components(&self) -> Components {
        let mut of_node = vec![0; self.len()];
        let mut members = Buckets { starts: vec![0], values: Vec::with_capacity(self.len()) };
        self.for_each_component(|component| {
            component.iter().for_each(|&member| of_node[member as usize] = members.len() as u32);
            members.values.extend(component);
            members.starts.push(members.values.len() as u32);
        });
        Components { of_node, members }
    }

    /// Visits the members of each strongly connected component, after all those that it leads to (Tarjan 1972).
    pub fn for_each_component(&self, mut visit: impl FnMut(&[u32])) {
        const CLOSED: u32 = u32::MAX;
        // Zero until visited, then the lowest stack height reached, then CLOSED.
        let mut low = vec![0_u32; self.len()];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(usize, u32, &[u32])> = Vec::new();
        for root in 0..self.len() {
            let mut entering = (low[root] == 0).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node as u32);
                    low[node] = open.len() as u32;
                    path.push((node, low[node], self.get(node)));
                }
                let Some((node, height, rest)) = path.last_mut() else { break };
                while let [next, others @ ..] = *rest {
                    if low[*next as usize] == 0 {
                        entering = Some(*next as usize);
                        break;
                    }
                    low[*node] = low[*node].min(low[*next as usize]);
                    *rest = others;
                }
                if entering.is_none() {
                    if low[*node] == *height {
                        visit(&open[*height as usize - 1..]);
                        open.drain(*height as usize - 1..).for_each(|member| low[member as usize] = CLOSED);
                    }
                    path.pop();
                }
            }
        }
    }
}

impl Components {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.members.len()).map(|component| self.members.get(component))
    }

    pub fn together(&self, one: usize, other: usize) -> bool {
        self.of_node[one] == self.of_node[other]
    }

    /// Whether a path of one or more edges leads from the node back to it.
    pub fn is_cyclic(&self, graph: &Graph, node: usize) -> bool {
        graph.successors(node).any(|next| self.together(node, next))
    }
}
