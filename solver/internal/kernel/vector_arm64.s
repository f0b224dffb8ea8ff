//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ZERO clears the sum in V0 to V3.
#define ZERO \
	VEOR V0.B16, V0.B16, V0.B16; \
	VEOR V1.B16, V1.B16, V1.B16; \
	VEOR V2.B16, V2.B16, V2.B16; \
	VEOR V3.B16, V3.B16, V3.B16

// TERM adds V8 times the chunk in V4 to V7 to the sum in V0 to V3.
#define TERM \
	VFMLA V4.D2, V8.D2, V0.D2; \
	VFMLA V5.D2, V8.D2, V1.D2; \
	VFMLA V6.D2, V8.D2, V2.D2; \
	VFMLA V7.D2, V8.D2, V3.D2

// func multiplyVector(p *Product, dst, a, b *float64)
TEXT ·multiplyVector(SB), NOSPLIT, $0-32
	MOVD p+0(FP), R0
	MOVD dst+8(FP), R1
	MOVD a+16(FP), R2
	MOVD b+24(FP), R3
	MOVD Product_Rows(R0), R4
	MOVD Product_Inner(R0), R5
	MOVD Product_Width(R0), R6
	MOVD Product_DstRow(R0), R7
	MOVD Product_ARow(R0), R8
	MOVD Product_AColumn(R0), R9
	MOVD Product_BRow(R0), R10

row:
	MOVD ZR, R11 // the chunk's first column

chunk:
	ZERO
	MOVD R2, R12
	ADD  R11<<3, R3, R13
	MOVD R5, R14

inner:
	VLD1R (R12), [V8.D2]
	VLD1  (R13), [V4.D2, V5.D2, V6.D2, V7.D2]
	TERM
	ADD   R9<<3, R12
	ADD   R10<<3, R13
	SUBS  $1, R14
	BNE   inner
	ADD   R11<<3, R1, R13
	VST1  [V0.D2, V1.D2, V2.D2, V3.D2], (R13)
	ADD   $8, R11
	CMP   R6, R11
	BLT   chunk
	ADD   R7<<3, R1
	ADD   R8<<3, R2
	SUBS  $1, R4
	BNE   row
	RET

// func eliminateVector(matrix *float64, rows, stride int, source *float64, column int, scale float64, gains *float64, width int)
TEXT ·eliminateVector(SB), NOSPLIT, $0-64
	MOVD matrix+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD stride+16(FP), R2
	MOVD source+24(FP), R6
	MOVD column+32(FP), R3
	MOVD gains+48(FP), R4
	MOVD width+56(FP), R5

	FMOVD scale+40(FP), F8
	VDUP  V8.D[0], V8.D2
	MOVD  R4, R7
	MOVD  R5, R8

gains:
	ZERO
	VLD1.P 64(R6), [V4.D2, V5.D2, V6.D2, V7.D2]
	TERM
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R7)
	SUBS   $8, R8
	BGT    gains

row:
	ADD   R3<<3, R0, R6
	VLD1R (R6), [V8.D2]
	MOVD  R0, R6
	MOVD  R4, R7
	MOVD  R5, R8

chunk:
	VLD1   (R6), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R7), [V4.D2, V5.D2, V6.D2, V7.D2]
	TERM
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R6)
	SUBS   $8, R8
	BGT    chunk
	ADD    R2<<3, R0
	SUBS   $1, R1
	BNE    row
	RET
