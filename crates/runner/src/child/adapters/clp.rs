//! CLP's dual simplex method, through Clp_C_Interface.h.

use std::ffi::{CStr, c_char, c_int, c_void};

use lpbench_model::{Lp, Status};

use super::library::c_library;
use crate::child::serve::measure;
use crate::protocol::{Answer, Request};
use crate::solvers::options::is_on;

type Handle = *mut c_void;
type Reals = *const f64;

c_library! {
    Clp in ["libClp.so.1", "libClp.so", "libClp.dylib"];
    fn Clp_Version() -> *const c_char;
    fn Clp_newModel() -> Handle;
    fn Clp_deleteModel(Handle);
    fn Clp_loadProblem(Handle, c_int, c_int, *const c_int, *const c_int, Reals, Reals, Reals, Reals, Reals, Reals);
    fn Clp_chgObjCoefficients(Handle, Reals);
    fn Clp_setOptimizationDirection(Handle, f64);
    fn Clp_setObjectiveOffset(Handle, f64);
    fn Clp_setLogLevel(Handle, c_int);
    fn Clp_setPerturbation(Handle, c_int);
    fn Clp_initialSolveWithOptions(Handle, Handle) -> c_int;
    fn Clp_dual(Handle, c_int) -> c_int;
    fn Clp_primal(Handle, c_int) -> c_int;
    fn Clp_copyinStatus(Handle, *const u8);
    fn Clp_scaling(Handle, c_int);
    fn Clp_status(Handle) -> c_int;
    fn Clp_secondaryStatus(Handle) -> c_int;
    fn Clp_numberIterations(Handle) -> c_int;
    fn Clp_objectiveValue(Handle) -> f64;
    fn Clp_getObjCoefficients(Handle) -> Reals;
    fn Clp_getColSolution(Handle) -> Reals;
    fn Clp_getRowPrice(Handle) -> Reals;
    fn Clp_infeasibilityRay(Handle) -> *mut f64;
    fn Clp_unboundedRay(Handle) -> *mut f64;
    fn Clp_freeRay(Handle, *mut f64);
    fn ClpSolve_new() -> Handle;
    fn ClpSolve_delete(Handle);
    fn ClpSolve_setSolveType(Handle, c_int, c_int);
    fn ClpSolve_setPresolveType(Handle, c_int, c_int);
}

const OPTIMAL: c_int = 0;
const PRIMAL_INFEASIBLE: c_int = 1;
const DUAL_INFEASIBLE: c_int = 2;
const STOPPED: c_int = 3;
/// The secondary statuses of a solution that is optimal for the scaled LP only.
const OPTIMAL_IF_SCALED: [c_int; 3] = [2, 3, 4];

const DUAL_SIMPLEX: c_int = 0;
const PRESOLVE_ON: c_int = 0;
const PRESOLVE_OFF: c_int = 1;
const NO_EXTRA_INFO: c_int = -1;
/// The `clp` program's default.
const PERTURBATION_ON: c_int = 50;
/// The library's default.
const PERTURBATION_IF_STALLED: c_int = 100;

impl Clp {
    pub fn version(&self) -> String {
        // SAFETY: the result is a static C string.
        unsafe { CStr::from_ptr((self.Clp_Version)()) }.to_string_lossy().into_owned()
    }

    /// The time limit is left to the runner. With a limit of its own, CLP would ask the system for
    /// its processor time as it pivots, which slows it.
    pub fn solve(&self, lp: Lp, request: &Request) -> Answer {
        let mut model = Model::new(self, lp);
        let (certificate, cost) = measure(|| {
            let status = model.solve(is_on(&request.options, "presolve"));
            matches!(status, PRIMAL_INFEASIBLE | DUAL_INFEASIBLE).then(|| model.certify()).flatten()
        });
        let answer = certificate.unwrap_or_else(|| model.answer());
        cost.added_to(Answer { iterations: model.iterations, ..answer })
    }
}

/// An LP loaded into CLP. `handle` is valid until the drop, and has these sizes.
struct Model<'a> {
    clp: &'a Clp,
    handle: Handle,
    rows: usize,
    columns: usize,
    iterations: u64,
}

impl<'a> Model<'a> {
    fn new(clp: &'a Clp, lp: Lp) -> Self {
        let (matrix, rows, columns) = (lp.matrix(), lp.row_bounds(), lp.column_bounds());
        // SAFETY: `Lp` keeps its arrays as long as its sizes say, and CLP copies them.
        let handle = unsafe {
            let handle = (clp.Clp_newModel)();
            (clp.Clp_setLogLevel)(handle, 0);
            (clp.Clp_loadProblem)(
                handle,
                lp.columns() as c_int,
                lp.rows() as c_int,
                matrix.indptr().raw_storage().as_ptr().cast(),
                matrix.indices().as_ptr().cast(),
                matrix.data().as_ptr(),
                columns.lower.as_ptr(),
                columns.upper.as_ptr(),
                lp.cost().as_ptr(),
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
            );
            (clp.Clp_setOptimizationDirection)(handle, lp.sense().sign());
            // CLP subtracts its offset.
            (clp.Clp_setObjectiveOffset)(handle, -lp.constant());
            (clp.Clp_setPerturbation)(handle, PERTURBATION_ON);
            handle
        };
        Model { clp, handle, rows: lp.rows(), columns: lp.columns(), iterations: 0 }
    }

    fn solve(&mut self, presolve: bool) -> c_int {
        let clp = self.clp;
        let presolve = if presolve { PRESOLVE_ON } else { PRESOLVE_OFF };
        // SAFETY: both handles are live.
        let secondary_status = unsafe {
            let options = (clp.ClpSolve_new)();
            (clp.ClpSolve_setSolveType)(options, DUAL_SIMPLEX, NO_EXTRA_INFO);
            (clp.ClpSolve_setPresolveType)(options, presolve, NO_EXTRA_INFO);
            (clp.Clp_initialSolveWithOptions)(self.handle, options);
            (clp.ClpSolve_delete)(options);
            (clp.Clp_secondaryStatus)(self.handle)
        };
        let status = self.conclude();
        if status != OPTIMAL || !OPTIMAL_IF_SCALED.contains(&secondary_status) {
            return status;
        }
        // A few unscaled pivots mend what CLP has warned of, and what the verifier would reject.
        // SAFETY: the handle is live.
        unsafe {
            (clp.Clp_scaling)(self.handle, 0);
            (clp.Clp_dual)(self.handle, 0);
        }
        self.conclude()
    }

    /// Counts the last solve's iterations, and returns its status.
    fn conclude(&mut self) -> c_int {
        // SAFETY: the handle is live.
        unsafe {
            self.iterations += (self.clp.Clp_numberIterations)(self.handle).max(0) as u64;
            (self.clp.Clp_status)(self.handle)
        }
    }

    /// Rays do not survive CLP's presolve, so it goes on without. With no objective, the dual method
    /// finds a Farkas ray or a feasible point; from that point, the primal method finds a ray.
    fn certify(&mut self) -> Option<Answer> {
        let (clp, handle) = (self.clp, self.handle);
        // SAFETY: the handle is live, and each array has an entry a row or a column, as CLP's do.
        unsafe {
            let cost = copied((clp.Clp_getObjCoefficients)(handle), self.columns);
            (clp.Clp_chgObjCoefficients)(handle, vec![0.0; self.columns].as_ptr());
            // From an old basis, or with perturbation or scaling, CLP often gives no ray.
            (clp.Clp_setPerturbation)(handle, PERTURBATION_IF_STALLED);
            (clp.Clp_scaling)(handle, 0);
            (clp.Clp_copyinStatus)(handle, std::ptr::null());
            (clp.Clp_dual)(handle, 0);
            (clp.Clp_chgObjCoefficients)(handle, cost.as_ptr());
            match self.conclude() {
                OPTIMAL => {}
                PRIMAL_INFEASIBLE => {
                    let ray = self.taken((clp.Clp_infeasibilityRay)(handle), self.rows);
                    // CLP's positive entries weigh upper bounds.
                    let ray = ray.iter().map(|entry| -entry).collect();
                    return Some(Answer { ray, ..Answer::new(Status::Infeasible) });
                }
                _ => return None,
            }
            let x = copied((clp.Clp_getColSolution)(handle), self.columns);
            (clp.Clp_primal)(handle, 0);
            (self.conclude() == DUAL_INFEASIBLE).then(|| {
                let ray = self.taken((clp.Clp_unboundedRay)(handle), self.columns);
                Answer { x, ray, ..Answer::new(Status::Unbounded) }
            })
        }
    }

    fn answer(&self) -> Answer {
        let (clp, handle) = (self.clp, self.handle);
        // SAFETY: the handle is live, and the solution has an entry a row or a column.
        unsafe {
            let answer = match (clp.Clp_status)(handle) {
                OPTIMAL => Answer::new(Status::Optimal),
                PRIMAL_INFEASIBLE => Answer::new(Status::Infeasible),
                STOPPED => Answer::new(Status::TimeLimit),
                code => Answer::failure(Status::NumericalError, format!("CLP's status is {code}")),
            };
            Answer {
                objective: Some((clp.Clp_objectiveValue)(handle)),
                x: copied((clp.Clp_getColSolution)(handle), self.columns),
                y: copied((clp.Clp_getRowPrice)(handle), self.rows),
                ..answer
            }
        }
    }

    /// # Safety
    /// `ray` is null, or a ray of `length` entries from this model that has not been freed.
    unsafe fn taken(&self, ray: *mut f64, length: usize) -> Vec<f64> {
        // SAFETY: by the caller's promise; freeing null does nothing.
        unsafe {
            let values = copied(ray, length);
            (self.clp.Clp_freeRay)(self.handle, ray);
            values
        }
    }
}

impl Drop for Model<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { (self.clp.Clp_deleteModel)(self.handle) };
    }
}

/// # Safety
/// `values` is null, or points to `length` numbers.
unsafe fn copied(values: Reals, length: usize) -> Vec<f64> {
    if values.is_null() {
        return Vec::new();
    }
    // SAFETY: by the caller's promise.
    unsafe { std::slice::from_raw_parts(values, length) }.to_vec()
}
