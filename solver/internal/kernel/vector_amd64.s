//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// TERM adds an entry of a times a chunk of b to the sum in Y0 and Y1.
#define TERM(entry, low, high) \
	VBROADCASTSD entry, Y2;    \
	VMULPD       low, Y2, Y3;  \
	VMULPD       high, Y2, Y2; \
	VADDPD       Y3, Y0, Y0;   \
	VADDPD       Y2, Y1, Y1

// NEXTROW stores the sum and moves down a row, leaving zero set after the last.
#define NEXTROW \
	VMOVUPD Y0, (DI);         \
	VMOVUPD Y1, 32(DI);       \
	LEAQ    (DI)(R8*8), DI;   \
	LEAQ    (SI)(R9*8), SI;   \
	DECQ    CX

// func multiplyVector(p *Product, dst, a, b *float64)
TEXT ·multiplyVector(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), AX
	MOVQ Product_DstRow(AX), R8
	MOVQ Product_ARow(AX), R9
	MOVQ Product_AColumn(AX), R10
	MOVQ Product_BRow(AX), R11
	SHLQ $3, R10
	SHLQ $3, R11
	XORQ R12, R12                 // the chunk's first column

chunk:
	MOVQ dst+8(FP), DI
	MOVQ a+16(FP), SI
	MOVQ b+24(FP), BX
	LEAQ (DI)(R12*8), DI
	LEAQ (BX)(R12*8), BX
	MOVQ Product_Rows(AX), CX
	CMPQ Product_Inner(AX), $4
	JEQ  four

row:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	MOVQ   SI, R13
	MOVQ   BX, R14
	MOVQ   Product_Inner(AX), DX

inner:
	TERM((R13), (R14), 32(R14))
	ADDQ R10, R13
	ADDQ R11, R14
	DECQ DX
	JNZ  inner
	NEXTROW
	JNZ  row
	JMP  next

	// Most vehicles have four states, and then the chunk of b fits in registers.
four:
	LEAQ    (BX)(R11*2), R14
	LEAQ    (R10)(R10*2), R13
	VMOVUPD (BX), Y4
	VMOVUPD 32(BX), Y5
	VMOVUPD (BX)(R11*1), Y6
	VMOVUPD 32(BX)(R11*1), Y7
	VMOVUPD (R14), Y8
	VMOVUPD 32(R14), Y9
	VMOVUPD (R14)(R11*1), Y10
	VMOVUPD 32(R14)(R11*1), Y11

rowOfFour:
	VBROADCASTSD (SI), Y2
	VMULPD       Y4, Y2, Y0
	VMULPD       Y5, Y2, Y1
	TERM((SI)(R10*1), Y6, Y7)
	TERM((SI)(R10*2), Y8, Y9)
	TERM((SI)(R13*1), Y10, Y11)
	NEXTROW
	JNZ          rowOfFour

next:
	ADDQ $8, R12
	CMPQ R12, Product_Width(AX)
	JLT  chunk
	VZEROUPPER
	RET

// func eliminateVector(matrix *float64, rows, stride, pivot int, scale float64, gains *float64, width int)
TEXT ·eliminateVector(SB), NOSPLIT, $0-56
	MOVQ matrix+0(FP), DI
	MOVQ rows+8(FP), CX
	MOVQ stride+16(FP), R8
	MOVQ pivot+24(FP), R9
	MOVQ gains+40(FP), SI
	MOVQ width+48(FP), R10

	VBROADCASTSD scale+32(FP), Y2
	MOVQ         R9, BX
	IMULQ        R8, BX
	LEAQ         (DI)(BX*8), BX
	XORQ         AX, AX

gains:
	VMULPD  (BX)(AX*8), Y2, Y4
	VMULPD  32(BX)(AX*8), Y2, Y5
	VMOVUPD Y4, (SI)(AX*8)
	VMOVUPD Y5, 32(SI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, R10
	JLT     gains

	// The last chunk of the gains stays in Y4 and Y5.
	SUBQ $8, R10

row:
	VBROADCASTSD (DI)(R9*8), Y2
	VMULPD       Y4, Y2, Y0
	VMULPD       Y5, Y2, Y1
	VADDPD       (DI)(R10*8), Y0, Y0
	VADDPD       32(DI)(R10*8), Y1, Y1
	VMOVUPD      Y0, (DI)(R10*8)
	VMOVUPD      Y1, 32(DI)(R10*8)
	MOVQ         R10, AX
	SUBQ         $8, AX
	JLT          next

chunk:
	VMULPD  (SI)(AX*8), Y2, Y0
	VMULPD  32(SI)(AX*8), Y2, Y1
	VADDPD  (DI)(AX*8), Y0, Y0
	VADDPD  32(DI)(AX*8), Y1, Y1
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	SUBQ    $8, AX
	JGE     chunk

next:
	LEAQ (DI)(R8*8), DI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET
