! The same function as in camel.c.

integer(c_int) function whalefarm_objective_version() bind(c)
  use iso_c_binding
  whalefarm_objective_version = 1
end function

real(c_double) function whalefarm_objective(n, x) bind(c)
  use iso_c_binding
  integer(c_int), value :: n
  real(c_double), intent(in) :: x(n)
  whalefarm_objective = (4 - 2.1d0 * x(1)**2 + x(1)**4 / 3) * x(1)**2 + x(1) * x(2) &
                        + (4 * x(2)**2 - 4) * x(2)**2
end function
