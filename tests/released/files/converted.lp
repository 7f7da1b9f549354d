\ The source of converted.ofc
Maximize
 gain: 4 ship[north,1] + 3.25 ship[south,1] + 1e-3 stock.end + 0 unused + 1.5 Hire + 2.5 hire
   - 0.125 overtime(weekday) - 0.375 overtime(weekend) + 12
Subject To
 supply: ship[north,1] + ship[south,1] - stock.end <= 80
 band: -5 <= Hire - hire <= 15
 balance: 2 ship[north,1] - overtime(weekday) - overtime(weekend) = 30
 Hire + hire >= 1
Bounds
 ship[north,1] <= 60
 ship[north,1] <= 45
 -inf <= stock.end <= 20
 Hire free
 hire = 3
 overtime(weekend) >= 2.5
End
