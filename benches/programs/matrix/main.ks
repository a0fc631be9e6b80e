// Propagates a six by six covariance N times. Matrices are lists of lists.
parameter n.

function multiply {
  parameter left, right.
  local product is list().
  for row in range(left:length) {
    product:add(list()).
    for column in range(right[0]:length) {
      local sum is 0.
      for inner in range(right:length) { set sum to sum + left[row][inner] * right[inner][column]. }
      product[row]:add(sum).
    }
  }
  return product.
}

function filled {
  parameter entry.
  local rows is list().
  for row in range(6) {
    rows:add(list()).
    for column in range(6) { rows[row]:add(entry(row, column)). }
  }
  return rows.
}

set forward to filled({ parameter a, b. return choose 0.9 if a = b else (a - b) / 100. }).
set backward to filled({ parameter a, b. return forward[b][a]. }).
set spread to filled({ parameter a, b. return 0. }).
set total to 0.
for pass in range(n) {
  set spread to multiply(multiply(forward, spread), backward).
  for i in range(6) { set spread[i][i] to spread[i][i] + 1 + mod(pass, 3). }
  set total to total + spread[0][0].
}
print floor(total / n * 1e6).
