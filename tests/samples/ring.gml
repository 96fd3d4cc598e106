Creator "by hand [for tests] # not a comment"
graph [
  # A comment.
  node [ id 1 label "Bel&#233;m" Latitude -1.46 Longitude -48.5 ]
  node [ id 2 label "Natal" Latitude -5.79 Longitude -35.21 graphics [ x 1 y 2 ] ]
  node [ id 3 label "Recife" Note "R&D" ]
  node [ id 4 label "Palmas" ]
  edge [ source 1 target 2 cost 1.5 id "e1" ]
  edge [ source 2 target 3 cost 2 ]
  edge [ source 3 target 4 cost 3 ]
  edge [ source 4 target 1 cost 4 ]
]
