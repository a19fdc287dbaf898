-- Pages, a compressed page, a file and a form that writes, in turn. No two URLs are alike.
local count = 0
local compressed = { ["Accept-Encoding"] = "gzip, br" }
local form = { ["Content-Type"] = "application/x-www-form-urlencoded" }

request = function()
  count = count + 1
  local turn = count % 10
  if turn == 0 then return wrk.format("POST", "/mixed", form, "text=" .. count) end
  if turn == 1 then return wrk.format("GET", "/notes?n=" .. count, compressed) end
  if turn < 4 then return wrk.format("GET", "/style.css?n=" .. count, compressed) end
  return wrk.format("GET", (turn < 7 and "/notes?n=" or "/hello?name=") .. count, {})
end
