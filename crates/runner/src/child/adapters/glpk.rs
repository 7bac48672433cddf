//! GLPK's primal simplex method, as `glpsol` runs it, through glpk.h.
//!
//! GLPK counts from 1, and its variables are the rows' activities followed by the columns.

use std::ffi::{CStr, c_char, c_int, c_void};

use lpbench_model::{Lp, Sense, Status};

use super::library::c_library;
use crate::child::serve::measure;
use crate::protocol::{Answer, Request};
use crate::solvers::options::is_on;

type Handle = *mut c_void;

c_library! {
    Glpk in ["libglpk.so.40", "libglpk.so", "libglpk.40.dylib"];
    fn glp_version() -> *const c_char;
    fn glp_term_out(c_int) -> c_int;
    fn glp_create_prob() -> Handle;
    fn glp_delete_prob(Handle);
    fn glp_set_obj_dir(Handle, c_int);
    fn glp_add_rows(Handle, c_int) -> c_int;
    fn glp_add_cols(Handle, c_int) -> c_int;
    fn glp_set_row_bnds(Handle, c_int, c_int, f64, f64);
    fn glp_set_col_bnds(Handle, c_int, c_int, f64, f64);
    fn glp_set_obj_coef(Handle, c_int, f64);
    fn glp_get_obj_coef(Handle, c_int) -> f64;
    fn glp_set_mat_col(Handle, c_int, c_int, *const c_int, *const f64);
    fn glp_sort_matrix(Handle);
    fn glp_scale_prob(Handle, c_int);
    fn glp_adv_basis(Handle, c_int);
    fn glp_init_smcp(*mut Controls);
    fn glp_simplex(Handle, *const Controls) -> c_int;
    fn glp_get_status(Handle) -> c_int;
    fn glp_get_it_cnt(Handle) -> c_int;
    fn glp_get_obj_val(Handle) -> f64;
    fn glp_get_row_prim(Handle, c_int) -> f64;
    fn glp_get_col_prim(Handle, c_int) -> f64;
    fn glp_get_row_dual(Handle, c_int) -> f64;
    fn glp_get_col_dual(Handle, c_int) -> f64;
    fn glp_get_row_lb(Handle, c_int) -> f64;
    fn glp_get_col_lb(Handle, c_int) -> f64;
    fn glp_get_unbnd_ray(Handle) -> c_int;
    fn glp_factorize(Handle) -> c_int;
    fn glp_get_row_bind(Handle, c_int) -> c_int;
    fn glp_get_col_bind(Handle, c_int) -> c_int;
    fn glp_btran(Handle, *mut f64);
    fn glp_eval_tab_col(Handle, c_int, *mut c_int, *mut f64) -> c_int;
}

/// `glp_smcp`, with room to spare at its end.
#[repr(C)]
struct Controls {
    msg_lev: c_int,
    meth: c_int,
    pricing_and_ratio_test: [c_int; 2],
    tolerances_and_objective_limits: [f64; 5],
    it_lim: c_int,
    tm_lim: c_int,
    output: [c_int; 2],
    presolve: c_int,
    reserved: [f64; 64],
}

const GLP_MIN: c_int = 1;
const GLP_MAX: c_int = 2;
const GLP_FR: c_int = 1;
const GLP_LO: c_int = 2;
const GLP_UP: c_int = 3;
const GLP_DB: c_int = 4;
const GLP_FX: c_int = 5;
const GLP_SF_AUTO: c_int = 0x80;
const GLP_PRIMAL: c_int = 1;
const GLP_DUAL: c_int = 3;
const GLP_NOFEAS: c_int = 4;
const GLP_OPT: c_int = 5;
const GLP_UNBND: c_int = 6;
const GLP_EBOUND: c_int = 0x04;
const GLP_ETMLIM: c_int = 0x09;
const GLP_ENOPFS: c_int = 0x0A;
const GLP_ENODFS: c_int = 0x0B;

impl Glpk {
    pub fn version(&self) -> String {
        // SAFETY: the result is a C string that lives as long as the library.
        unsafe { CStr::from_ptr((self.glp_version)()) }.to_string_lossy().into_owned()
    }

    pub fn solve(&self, lp: Lp, request: &Request) -> Answer {
        let model = Model::new(self, lp, request.time_limit);
        let (answer, cost) = measure(|| {
            if !is_on(&request.options, "presolve") {
                model.prepare();
            }
            let answer = model.simplex(GLP_PRIMAL, is_on(&request.options, "presolve"));
            match answer.status {
                Status::Infeasible | Status::Unbounded => model.certify(),
                _ => answer,
            }
        });
        cost.added_to(model.with_solution(answer))
    }
}

/// An LP loaded into GLPK. `handle` is valid until the drop, and has these sizes.
struct Model<'a> {
    glpk: &'a Glpk,
    handle: Handle,
    rows: c_int,
    columns: c_int,
    sense: Sense,
    milliseconds: c_int,
}

impl<'a> Model<'a> {
    fn new(glpk: &'a Glpk, lp: Lp, time_limit: f64) -> Self {
        let (rows, columns, sense) = (lp.rows() as c_int, lp.columns() as c_int, lp.sense());
        // SAFETY: each index is that of a row or column just added, and each array has one unused
        // entry followed by as many as its count says.
        let handle = unsafe {
            (glpk.glp_term_out)(0);
            let handle = (glpk.glp_create_prob)();
            (glpk.glp_set_obj_dir)(
                handle,
                if sense == Sense::Maximize { GLP_MAX } else { GLP_MIN },
            );
            (glpk.glp_set_obj_coef)(handle, 0, lp.constant());
            for (lower, upper) in lp.row_bounds().iter() {
                let i = (glpk.glp_add_rows)(handle, 1);
                (glpk.glp_set_row_bnds)(handle, i, bound_type(lower, upper), lower, upper);
            }
            for (column, (lower, upper)) in lp.column_bounds().iter().enumerate() {
                let j = (glpk.glp_add_cols)(handle, 1);
                (glpk.glp_set_col_bnds)(handle, j, bound_type(lower, upper), lower, upper);
                (glpk.glp_set_obj_coef)(handle, j, lp.cost()[column]);
                let (indices, values) = lp.column(column);
                let count = indices.len() as c_int;
                let indices: Vec<_> =
                    [0].into_iter().chain(indices.iter().map(|&i| i as c_int + 1)).collect();
                let values = [&[0.0], values].concat();
                (glpk.glp_set_mat_col)(handle, j, count, indices.as_ptr(), values.as_ptr());
            }
            (glpk.glp_sort_matrix)(handle);
            handle
        };
        let milliseconds = (time_limit * 1e3).ceil() as c_int;
        Model { glpk, handle, rows, columns, sense, milliseconds }
    }

    /// Scales and crashes a basis, which GLPK does unasked only after its presolve.
    fn prepare(&self) {
        // SAFETY: the handle is live.
        unsafe {
            (self.glpk.glp_scale_prob)(self.handle, GLP_SF_AUTO);
            (self.glpk.glp_adv_basis)(self.handle, 0);
        }
    }

    /// Returns the status alone. `Unbounded` stands for any LP whose dual is infeasible.
    fn simplex(&self, method: c_int, presolve: bool) -> Answer {
        // SAFETY: `Controls` is plain data that begins as `glp_smcp` does, and is larger.
        let (code, status) = unsafe {
            let mut controls: Controls = std::mem::zeroed();
            (self.glpk.glp_init_smcp)(&mut controls);
            controls.msg_lev = 0;
            controls.meth = method;
            controls.tm_lim = self.milliseconds;
            controls.presolve = presolve.into();
            (
                (self.glpk.glp_simplex)(self.handle, &controls),
                (self.glpk.glp_get_status)(self.handle),
            )
        };
        match (code, status) {
            (0, GLP_OPT) => Answer::new(Status::Optimal),
            (0, GLP_NOFEAS) | (GLP_ENOPFS | GLP_EBOUND, _) => Answer::new(Status::Infeasible),
            (0, GLP_UNBND) | (GLP_ENODFS, _) => Answer::new(Status::Unbounded),
            (GLP_ETMLIM, _) => Answer::new(Status::TimeLimit),
            _ => {
                let message = format!("glp_simplex returned {code}, with status {status}");
                Answer::failure(Status::NumericalError, message)
            }
        }
    }

    /// Rays do not survive GLPK's presolve, so it goes on without. With no objective, the dual method
    /// finds a Farkas ray or a feasible point; from that point, the primal method finds a ray.
    fn certify(&self) -> Answer {
        let cost = self.each(self.glpk.glp_get_obj_coef, self.columns);
        self.set_cost(&vec![0.0; cost.len()]);
        self.prepare();
        let answer = self.simplex(GLP_DUAL, false);
        match answer.status {
            Status::Infeasible => {
                return Answer { ray: self.farkas_ray().unwrap_or_default(), ..answer };
            }
            Status::Optimal => self.set_cost(&cost),
            _ => return answer,
        }
        let answer = self.simplex(GLP_PRIMAL, false);
        match answer.status {
            Status::Unbounded => Answer { ray: self.improving_ray().unwrap_or_default(), ..answer },
            _ => answer,
        }
    }

    /// The variable at which the last solve stopped, and its place in the basis (0 if it has none).
    fn culprit(&self) -> Option<(c_int, c_int)> {
        let (glpk, handle) = (self.glpk, self.handle);
        // SAFETY: the variable exists, and its place is asked for only once there are factors.
        unsafe {
            let k = (glpk.glp_get_unbnd_ray)(handle);
            (k != 0 && (glpk.glp_factorize)(handle) == 0)
                .then(|| (k, self.of_variable(k, glpk.glp_get_row_bind, glpk.glp_get_col_bind)))
        }
    }

    /// The row of the basis's inverse that belongs to a variable which cannot reach its bounds.
    fn farkas_ray(&self) -> Option<Vec<f64>> {
        let glpk = self.glpk;
        let (k, place) = self.culprit().filter(|&(_, place)| place > 0)?;
        let value = self.of_variable(k, glpk.glp_get_row_prim, glpk.glp_get_col_prim);
        let lower = self.of_variable(k, glpk.glp_get_row_lb, glpk.glp_get_col_lb);
        let mut ray = vec![0.0; self.rows as usize + 1];
        ray[place as usize] = if value < lower { 1.0 } else { -1.0 };
        // SAFETY: there are factors, and the array has an entry a row after its first.
        unsafe { (glpk.glp_btran)(self.handle, ray.as_mut_ptr()) };
        Some(ray.split_off(1))
    }

    /// The tableau's column of a variable that can improve the objective for ever.
    fn improving_ray(&self) -> Option<Vec<f64>> {
        let glpk = self.glpk;
        let (k, _) = self.culprit().filter(|&(_, place)| place == 0)?;
        let reduced_cost = self.of_variable(k, glpk.glp_get_row_dual, glpk.glp_get_col_dual);
        let direction = -(reduced_cost * self.sense.sign()).signum();
        let mut basics = vec![0; self.rows as usize + 1];
        let mut rates = vec![0.0; self.rows as usize + 1];
        // SAFETY: there are factors, `k` is nonbasic, and both arrays have room for every row.
        let count = unsafe {
            (glpk.glp_eval_tab_col)(self.handle, k, basics.as_mut_ptr(), rates.as_mut_ptr())
        };
        let mut ray = vec![0.0; (self.rows + self.columns) as usize + 1];
        ray[k as usize] = direction;
        for (&basic, rate) in basics.iter().zip(rates).skip(1).take(count as usize) {
            ray[basic as usize] = direction * rate;
        }
        Some(ray.split_off(self.rows as usize + 1))
    }

    fn with_solution(&self, answer: Answer) -> Answer {
        let glpk = self.glpk;
        // SAFETY: the handle is live.
        let (objective, iterations) =
            unsafe { ((glpk.glp_get_obj_val)(self.handle), (glpk.glp_get_it_cnt)(self.handle)) };
        let answer = Answer { iterations: iterations as u64, ..answer };
        if !matches!(answer.status, Status::Optimal | Status::Unbounded) {
            return answer;
        }
        let x = self.each(glpk.glp_get_col_prim, self.columns);
        let y = self.each(glpk.glp_get_row_dual, self.rows);
        Answer { objective: Some(objective), x, y, ..answer }
    }

    fn set_cost(&self, cost: &[f64]) {
        for (j, &value) in (1..=self.columns).zip(cost) {
            // SAFETY: the column exists.
            unsafe { (self.glpk.glp_set_obj_coef)(self.handle, j, value) };
        }
    }

    fn each(&self, get: Getter<f64>, count: c_int) -> Vec<f64> {
        // SAFETY: the handle is live, and GLPK checks the index.
        (1..=count).map(|index| unsafe { get(self.handle, index) }).collect()
    }

    fn of_variable<T>(&self, k: c_int, of_row: Getter<T>, of_column: Getter<T>) -> T {
        let (get, index) = if k <= self.rows { (of_row, k) } else { (of_column, k - self.rows) };
        // SAFETY: the handle is live, and GLPK checks the index.
        unsafe { get(self.handle, index) }
    }
}

type Getter<T> = unsafe extern "C" fn(Handle, c_int) -> T;

impl Drop for Model<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and is not used again.
        unsafe { (self.glpk.glp_delete_prob)(self.handle) };
    }
}

fn bound_type(lower: f64, upper: f64) -> c_int {
    match (lower > f64::NEG_INFINITY, upper < f64::INFINITY) {
        (false, false) => GLP_FR,
        (true, false) => GLP_LO,
        (false, true) => GLP_UP,
        (true, true) if lower == upper => GLP_FX,
        (true, true) => GLP_DB,
    }
}
