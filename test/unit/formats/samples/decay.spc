#DEFVAR
  A = 2C + 6H;  { ethane }
  B = IGNORE;
  PAR = IGNORE;
  SPARE = IGNORE;
#DEFFIX
  OX = O + O;
