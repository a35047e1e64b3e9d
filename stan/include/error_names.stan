// The values of `errors`
int AR1 = 1;
int MA1 = 2;
int INDEPENDENT = 3;
