test_that("degrees are projected, across the 180th meridian too", {
  fit <- thin_plate(depth ~ 1, quakes, ~ long + lat)
  wrapped <- transform(quakes, long = (long + 180) %% 360 - 180)
  expect_close(
    fitted(thin_plate(depth ~ 1, wrapped, ~ long + lat)), fitted(fit), 1e-7
  )
  place <- fit$frame$place
  degree <- dist(
    standard_sites(place, rbind(c(179.5, -20), c(-179.5, -20)))
  ) * place$scale
  expect_close(degree, 6371 * pi / 180 * cos(20 * pi / 180), 1e-3)
  expect_output(print(fit), "projected")
})

test_that("sf points and polygons give the fit of their coordinates", {
  skip_if_not_installed("sf")
  data <- example_sites()
  wanted <- spatial_me(y ~ me(w), data)
  points <- sf::st_as_sf(data, coords = c("east", "north"), crs = 32631)
  expect_close(
    coef(spatial_me(y ~ me(w), sf::st_buffer(points, 1))), coef(wanted), 1e-7
  )
  fit <- spatial_me(y ~ me(w), sf::st_transform(points, 4326))
  expect_close(coef(fit), coef(wanted), 0.02)
  expect_close(predict(fit, points[1:3, ]), fitted(fit)[1:3], 1e-6)
  expect_refusal(predict(fit, data), "an sf object")
})

test_that("bad coordinates are named", {
  run <- function(coords, ...) thin_plate(depth ~ 1, quakes, coords, ...)
  expect_refusal(run(~ lat + long), "swapped")
  expect_refusal(
    run(~ I(lat) + I(long), lonlat = TRUE), "Latitude is out of range.*swapped"
  )
  expect_refusal(run(~ I(9 * long) + lat, lonlat = TRUE), "lonlat = FALSE")
  expect_refusal(run(~ mag + I(2 * mag)), "on a line")
  expect_refusal(run(~mag), "two numeric variables")
  expect_refusal(run(~ east + north), "`coords` cannot be evaluated")
  expect_refusal(run(c("long", "lat")), "one-sided formula")
  expect_refusal(
    run(~ I(1 * (mag > 5)) + I(1 * (lat > -20))), "4 distinct sites"
  )
  expect_refusal(
    run(~ mag + stations, knots = cbind(1:5, 1:5)), "`knots` lie on a line"
  )
  expect_refusal(run(~ mag + stations, knots = diag(2)), "2 distinct points")
  expect_caution(run(~ I(12 * long %% 30) + lat, lonlat = TRUE), "6,000 km")
})
