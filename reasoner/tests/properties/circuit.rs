//! Boolean circuits over unknown bits, and an exhaustive search for bits that make one true.

use std::collections::HashMap;

pub use batsat::Lit as Bit;
use batsat::{BasicSolver, SolverInterface, lbool};

pub struct Circuit {
    solver: BasicSolver,
    truth: Bit,
    gates: HashMap<Vec<Bit>, Bit>,
}

impl Circuit {
    pub fn new() -> Circuit {
        let mut solver = BasicSolver::default();
        let truth = Bit::new(solver.new_var_default(), true);
        let mut circuit = Circuit {
            solver,
            truth,
            gates: HashMap::new(),
        };
        circuit.require(truth);
        circuit
    }

    pub fn constant(&self, truth: bool) -> Bit {
        if truth { self.truth } else { !self.truth }
    }

    pub fn unknown(&mut self) -> Bit {
        Bit::new(self.solver.new_var_default(), true)
    }

    pub fn all(&mut self, inputs: impl IntoIterator<Item = Bit>) -> Bit {
        let mut inputs: Vec<Bit> = inputs
            .into_iter()
            .filter(|&bit| bit != self.truth)
            .collect();
        inputs.sort();
        inputs.dedup();
        match inputs[..] {
            [] => return self.truth,
            [only] => return only,
            _ if inputs.contains(&!self.truth) => return !self.truth,
            _ if let Some(&output) = self.gates.get(&inputs) => return output,
            _ => {}
        }
        let output = self.unknown();
        for &input in &inputs {
            self.solver.add_clause_reuse(&mut vec![!output, input]);
        }
        self.solver
            .add_clause_reuse(&mut inputs.iter().map(|&bit| !bit).chain([output]).collect());
        self.gates.insert(inputs, output);
        output
    }

    pub fn any(&mut self, inputs: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(inputs.into_iter().map(|bit| !bit))
    }

    pub fn at_least(&mut self, count: u32, inputs: &[Bit]) -> Bit {
        // `reached[k]` says that at least k of the inputs so far are true.
        let mut reached: Vec<Bit> = (0..=count).map(|k| self.constant(k == 0)).collect();
        for &input in inputs {
            for k in (1..reached.len()).rev() {
                let with_this = self.all([reached[k - 1], input]);
                reached[k] = self.any([reached[k], with_this]);
            }
        }
        reached[count as usize]
    }

    pub fn require(&mut self, bit: Bit) {
        self.solver.add_clause_reuse(&mut vec![bit]);
    }

    /// Whether the unknowns can make `bit` true together with all that is required.
    pub fn can_hold(&mut self, bit: Bit) -> bool {
        self.solver.solve_limited(&[bit]) == lbool::TRUE
    }
}
